/** What the page shows follows its URL and the latest question, whatever the order of events. */
import { describe, expect, it } from 'vitest';
import { button, downloaded, hold, IN_BROWSER, soon, useBrowser, useServer } from './browser.ts';

describe.skipIf(!IN_BROWSER)('in Chromium', () => {
  const open = useBrowser();
  const service = useServer();
  const visit = (view) => open(`${service.url}/console/#/${view}`);
  const shown = (page, label) => soon(() => page.getByLabel(label, { exact: true }).inputValue());

  it("takes a search's limits along to a host, and keeps each view's settings through a reload and Back", async () => {
    const page = await visit('client?client=3840x2160@144');
    await page.getByLabel('Max width').fill('2560');
    await page.keyboard.press('Enter');
    await page.locator('[href*="gtx-1070.0"][href*=maxWidth]').click();
    await page.getByText('+ 2560×1440 at 144 Hz').waitFor();
    await page.getByRole('link', { name: 'Add a host' }).click();
    await page.getByLabel('Id', { exact: true }).fill('rack-7');
    await page.reload();
    await shown(page, 'Id').toBe('rack-7');
    await page.goBack();
    await page.getByText('+ 2560×1440 at 144 Hz').waitFor();
    await page.goBack();
    await shown(page, 'Hertz').toBe('144');
    await shown(page, 'Max width').toBe('2560');
  });

  it("shows the picked device's width after an edit that was undone", async () => {
    const page = await visit('client');
    await page.getByLabel('Width', { exact: true }).focus();
    for (const key of ['End', '7', 'Backspace', 'Tab']) await page.keyboard.press(key);
    await page.getByLabel('Device').selectOption('steam-deck-oled');
    await shown(page, 'Width').toBe('1280');
  });

  it('gives up a search once there is a newer one', async () => {
    const page = await visit('client');
    await page.getByRole('img', { name: 'on a 2556×1179 screen' }).first().waitFor();
    const { held } = await hold(page, '**/closest-matches?*');
    await page.getByLabel('Device').selectOption('iphone-air');
    const older = (await held).request();
    await page.getByLabel('Device').selectOption('steam-deck-oled');
    await page.getByRole('img', { name: 'on a 1280×800 screen' }).first().waitFor();
    await soon(() => older.failure()?.errorText).toBe('net::ERR_ABORTED');
  });

  it("keeps a download's outcome when an older one ends after it", async () => {
    const page = await visit('host/gtx-1070.0?client=iphone-air&target=idd-options');
    const start = () => button(page, 'Download a new file').click();
    const { held } = await hold(page, '**/advice/idd-options?*');
    await start();
    const older = await held;
    await page.getByLabel('Budget of modes').fill('1');
    await downloaded(page, start);
    await downloaded(page, () => older.continue());
    expect(await page.getByText('Downloaded option.txt.').count()).toBe(1);
  });
});
