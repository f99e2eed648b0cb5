/** Makes the README's picture from the built console and the example hosts. CHROMIUM names the browser's program. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';

async function urlOf(server) {
  for await (const line of createInterface(server.stdout)) {
    const { url } = JSON.parse(line);
    if (url) return url;
  }
  throw new Error('The server did not start.');
}

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
const folder = mkdtempSync(join(tmpdir(), 'modematch-'));
const flags = ['--examples', '--port', '0', '--database', join(folder, 'registry.db')];
const server = spawn(process.execPath, ['dist/cli.js', 'serve', ...flags], { env: {}, stdio: ['ignore', 'pipe', 2] });
const closed = once(server, 'close');
try {
  const page = await browser.newPage({ viewport: { width: 1320, height: 900 } });
  await page.goto(`${await urlOf(server)}/console/`);
  const best = await page.locator('.match').first().boundingBox();
  await page.screenshot({
    path: 'docs/console.png',
    clip: { x: 0, y: 0, width: 1320, height: best.y + best.height + 13 },
  });
} finally {
  await browser.close();
  server.kill();
  await closed;
  rmSync(folder, { recursive: true });
}
