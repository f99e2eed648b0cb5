import { describe, expect, it } from 'vitest';
import { axeFaults, downloaded, dropFile, IN_BROWSER, soon, useBrowser, useServer } from './browser.ts';

/** Presses Tab until the focus is on a control whose label or text starts so. */
async function tabTo(page, text) {
  const focused = () => (document.activeElement.labels?.[0] ?? document.activeElement).textContent;
  for (let presses = 0; presses < 200; presses++) {
    await page.keyboard.press('Tab');
    if ((await page.evaluate(focused)).startsWith(text)) return;
  }
  throw new Error(`Tab never reaches "${text}".`);
}

describe.skipIf(!IN_BROWSER)('in Chromium', () => {
  const open = useBrowser();
  const service = useServer();
  const guarded = useServer({ read: 'secret' });

  describe.each([
    { colorScheme: 'light', width: 1280 },
    { colorScheme: 'dark', width: 320 },
  ])('in $colorScheme at $width', ({ colorScheme, width }) => {
    it.each([
      { view: 'client', shows: /modes? left/, act: (page) => page.getByText('Why this mode').first().click() },
      { view: 'client', shows: 'This needs a token', server: guarded },
      { view: 'host', shows: 'gtx-1070.0' },
      { view: 'host/hdmi-dummy-plug.0?client=iphone-15-pro&client=1000x700@60', shows: 'With 2 new modes' },
      { view: 'host/none', shows: 'No output has the id' },
      { view: 'add', shows: 'Start from a file' },
      { view: 'add', shows: 'Warning', act: (page) => dropFile(page, 'option.txt', '1\nnot a mode\n800, 600, 60') },
    ])('has no fault for axe and no sideways scroll at $shows', async ({ view, shows, act, server = service }) => {
      const page = await open(`${server.url}/console/#/${view}`, { colorScheme, viewport: { width, height: 800 } });
      await act?.(page);
      await page.getByText(shows).first().waitFor();
      expect(await axeFaults(page)).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    });
  });

  it('goes from a device to a downloaded file, and on to a stored host, by keyboard alone', async () => {
    const page = await open(`${service.url}/console/`);
    await page.getByRole('link', { name: 'gtx-1070.0' }).waitFor();
    await tabTo(page, 'Device');
    await page.keyboard.type('Steam Deck O');
    await page.getByRole('img', { name: 'on a 1280×800 screen' }).first().waitFor();
    await tabTo(page, 'gtx-1070.0');
    await page.keyboard.press('Enter');
    await page.getByText('With 1 new mode').waitFor();
    await tabTo(page, 'Find a client');
    await page.keyboard.type('iphone air');
    await soon(() => page.getByRole('checkbox').count()).toBe(2);
    await tabTo(page, 'iPhone Air');
    await page.keyboard.press('Space');
    await page.getByText('With 2 new modes').waitFor();
    await tabTo(page, 'Download');
    const [name, buffer] = await downloaded(page, () => page.keyboard.press('Enter'));

    await tabTo(page, 'Add a host');
    await page.keyboard.press('Enter');
    await soon(() => page.title()).toBe('Add a host · modematch');
    const chooser = page.waitForEvent('filechooser');
    await tabTo(page, 'Drop a file');
    await page.keyboard.press('Space');
    await (await chooser).setFiles({ name, buffer, mimeType: 'text/xml' });
    await page.getByText('Read as “vdd-settings”').waitFor();
    await tabTo(page, 'Store as');
    await page.keyboard.press('Enter');
    await page.getByText('Stored as').waitFor();
    await page.keyboard.press('Enter');
    await page.getByRole('heading', { name: 'vdd_settings.0' }).waitFor();
  });
});
