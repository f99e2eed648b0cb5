/**
 * Follows each page from top to bottom as its reader would: in an empty folder, with `modematch` on the PATH and a new
 * service. .ci/check-package runs this again with a package that npm has installed.
 */
import { execFile } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { useApp } from '../support/app.ts';
import { FULL, has, onPath } from '../support/needs.ts';
import { CLI } from '../support/process.ts';
import { scratchFolder } from '../support/scratch.ts';
import { MISSING_FOR_XORG, startXorg } from '../support/xorg.ts';
import { blocksOf, PAGES } from './pages.ts';

const SCREEN = { columns: 120, rows: 40 };
const cli = process.env.INSTALLED_CLI ?? CLI;
const hasXorg = FULL && has('Xorg and xrandr', MISSING_FOR_XORG.length === 0 && onPath('xrandr'));

/** Commands that end by themselves, and reach nothing but the folder and the service. One that waits needs an agent. */
const SELF_CONTAINED =
  /^(curl (?!.*&wait=).*localhost:8080|modematch (match|advise|convert|clients|token)|printf .*\.txt$|export |node \w+\.mjs)/;
const COMPILES = /^npx (openapi-typescript|tsc) /;
const NEEDS_DISPLAY = /^modematch (apply|restore|capture)(?!.* --(every|record|\w+-hook))/;
/** `readersFolder` stands in for these. */
const INSTALLS = /^npm (init|install openapi-).*\n/gm;
/** An example with no reply may name a file that the reader is to bring. */
const LACKS_FILE = /curl: \(26\)|no such file|does not exist/i;

const commandsIn = (code) => code.replaceAll('\\\n', '').match(/^\S.*/gm);
const canRun = (command) =>
  SELF_CONTAINED.test(command) || (FULL && COMPILES.test(command)) || (hasXorg && NEEDS_DISPLAY.test(command));

/** The files that a page says to save, and the scripts that can run here, each with any reply that it shows. */
function stepsOf(page) {
  return blocksOf(page).flatMap(({ lead, language, code, isInClone }, index, blocks) => {
    const file = /save this as `(.*)`/i.exec(lead)?.[1];
    if (file) return [{ file, code }];
    const script = code.replace(INSTALLS, '');
    const commands = language === 'sh' ? commandsIn(script) : [];
    if (commands.length === 0 || !commands.every(canRun)) return [];
    const next = blocks[index + 1];
    const reply = next?.lead === '' && next.language !== 'sh' ? next : undefined;
    return [{ code: script, reply, isInClone, needsDisplay: commands.some((each) => NEEDS_DISPLAY.test(each)) }];
  });
}

function readersFolder() {
  const folder = scratchFolder();
  const modules = join(folder, 'node_modules');
  mkdirSync(join(modules, '.bin'), { recursive: true });
  symlinkSync(dirname(dirname(cli)), join(modules, 'modematch'));
  for (const name of ['openapi-fetch', '.bin/openapi-typescript', '.bin/tsc']) {
    symlinkSync(resolve('node_modules', name), join(modules, name));
  }
  writeFileSync(join(modules, '.bin/modematch'), `#!/bin/sh\nexec node '${cli}' "$@"\n`, { mode: 0o755 });
  return folder;
}

function newClone() {
  const folder = scratchFolder();
  symlinkSync(resolve('examples'), join(folder, 'examples'));
  return folder;
}

async function newDisplay() {
  const xorg = await startXorg(scratchFolder());
  onTestFinished(() => xorg.stop());
  return xorg.display;
}

/** Cuts a real reply wherever the shown one has `...`. Each database has ETags and times of its own. */
function cutAs(shown, real, key = '') {
  if (/^(etag|expiresAt)$/.test(key) && typeof real === 'string') return shown;
  if (!shown || !real || typeof shown !== 'object' || typeof real !== 'object') return real;
  if (Array.isArray(real)) {
    const items = real.map((item, index) => cutAs(shown[index], item));
    return shown.at?.(-1) === '...' && real.length >= shown.length
      ? [...items.slice(0, shown.length - 1), '...']
      : items;
  }
  const members = Object.entries(real).map(([name, value]) => [name, cutAs(shown[name], value, name)]);
  if (!('...' in shown)) return Object.fromEntries(members);
  return Object.fromEntries([...members.filter(([name]) => name in shown), ['...', null]]);
}

function expectReply({ language, code }, printed) {
  if (language === 'json' || language === 'js') {
    const shown = JSON.parse(code.replace(/\.\.\.(?=\s*})/g, '"...": null').replace(/\.\.\.(?=\s*])/g, '"..."'));
    return expect(cutAs(shown, JSON.parse(printed))).toEqual(shown);
  }
  expect(printed).toContain(code);
}

const rowsOf = (text) =>
  text.split('\n').reduce((rows, line) => rows + (Math.ceil(line.length / SCREEN.columns) || 1), 0);

const canFollow = process.platform !== 'win32' && has('curl and sh', onPath('curl') && onPath('sh'));

describe.skipIf(!canFollow).each(PAGES.filter((page) => stepsOf(page).length > 0))('%s', (page) => {
  const service = useApp();

  it('has examples that work, print what it shows and fit a screen', { timeout: 180_000 }, async () => {
    const [folder, steps] = [readersFolder(), stepsOf(page)];
    const env = {
      PATH: [join(folder, 'node_modules/.bin'), dirname(process.execPath), process.env.PATH].join(delimiter),
      HOME: folder,
      DISPLAY: steps.some((step) => step.needsDisplay) ? await newDisplay() : undefined,
    };
    writeFileSync(join(folder, '.curlrc'), 'silent\nshow-error\n');

    for (const { file, code, reply, isInClone } of steps) {
      const text = code.replaceAll('localhost:8080', new URL(service.url).host);
      if (file) {
        writeFileSync(join(folder, file), text);
        continue;
      }
      const { error, printed } = await new Promise((done) => {
        const options = { cwd: isInClone ? newClone() : folder, env };
        execFile('sh', ['-ec', `exec 2>&1\n${text}`], options, (error, printed) => done({ error, printed }));
      });
      if (!reply && LACKS_FILE.test(printed)) continue;
      expect.soft(rowsOf(printed), code).toBeLessThanOrEqual(SCREEN.rows);
      if (reply) expectReply(reply, printed);
      else expect.soft(error !== null || printed.includes('"type":"/problems/'), code + printed).toBe(false);
    }
  });
});
