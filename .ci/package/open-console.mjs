/** Opens the server at the given URL as a person would, and waits for the console to draw an example host. */
import { chromium } from 'playwright-core';

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
try {
  const page = await browser.newPage();
  await page.goto(process.argv[2]);
  await page.getByRole('link', { name: 'gtx-1070.0' }).waitFor();
  console.log(await page.getByRole('heading', { level: 1 }).innerText());
} finally {
  await browser.close();
}
