/** An operator's journeys through 500 hosts. */
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { button, IN_BROWSER, rankedHosts, soon, useBrowser, useServer } from './browser.ts';
import { storeLargeFleet } from './large-fleet.ts';

const textsOf = async (locator) => (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());

describe.skipIf(!IN_BROWSER)('in Chromium, with 500 hosts', () => {
  const open = useBrowser();
  const service = useServer({ args: [] });
  const visit = (view) => open(`${service.url}/console/#/${view}`);
  const totals = (page) => soon(() => textsOf(page.getByRole('list', { name: 'Hosts by state' }).getByRole('link')));
  const rows = (page) => textsOf(page.getByRole('list', { name: 'Outputs' }).getByRole('listitem'));

  beforeAll(async () => {
    await storeLargeFleet(service);
    await vi.waitUntil(async () => (await service.get('/fleet')).body.hosts.silent === 5, { timeout: 20_000 });
  }, 120_000);

  it('counts the hosts by state, within a selector too, and lists those of a state', async () => {
    const page = await visit('fleet');
    await totals(page).toEqual(['Hosts 500', 'Free 375', 'Claimed 120', 'Silent 5', 'Drained 0', 'Unavailable 0']);
    await page.getByLabel('Label selector').fill('region=us');
    await page.keyboard.press('Enter');
    await totals(page).toEqual(['Hosts 245', 'Free 183', 'Claimed 60', 'Silent 2', 'Drained 0', 'Unavailable 0']);
    await page.getByRole('link', { name: 'Silent' }).click();
    await soon(() => rows(page)).toEqual([1, 3].map((n) => expect.stringContaining(`vgpu-00${n}.0 Silent`)));
    await page.getByRole('link', { name: 'vgpu-001.0' }).click();
    await page.getByText('Its heartbeat has run out.').waitFor();
  });

  it('scores the largest kinds with one call for each, and leads from a score to its advice', async () => {
    const page = await visit('fleet');
    const scores = () => page.getByRole('cell').getByRole('link').count();
    await soon(scores).toBe(10 * 9);
    expect((await textsOf(page.getByRole('rowheader'))).slice(0, 5)).toEqual([
      'vdd-000.0 140 of 200 free',
      'parsec-000.0 80 of 120 free',
      'gtx-000.0 90 of 90 free',
      'vgpu-000.0 55 of 60 free',
      'plug-000.0 0 of 20 free',
    ]);
    await button(page, 'More kinds').click();
    await soon(scores).toBe(15 * 9);
    expect(page.requested.filter((url) => !url.includes('/console/'))).toHaveLength(2 + 15);

    // 2560x1440 on this phone, as its advice scores it.
    await page.getByRole('link', { name: '0.671 for iPhone 15 Pro on vdd-000.0' }).click();
    await page.getByText('+ 2556×1178 at 120 Hz').waitFor();
    expect(await page.getByLabel('File for').inputValue()).toBe('vdd-settings');
  });

  it('ranks one card for each kind, with how many are alike and free', async () => {
    const page = await visit('client?client=iphone-15-pro');
    const cards = async () => (await textsOf(page.locator('.match'))).slice(0, 3);
    await soon(cards).toEqual([
      expect.stringContaining('parsec-040.0 Free 120 alike, 80 free'),
      expect.stringContaining('plug-000.0 Claimed 20 alike, none free'),
      expect.stringContaining('vdd-060.0 Free 200 alike, 140 free'),
    ]);
    expect(await rankedHosts(page)).toHaveLength(12);
    await button(page, 'More kinds').click();
    await soon(() => rankedHosts(page)).toHaveLength(15);
    await page.getByLabel('Only free hosts').check();
    await soon(() => rankedHosts(page)).toHaveLength(14);
    expect(await rankedHosts(page)).not.toContain('plug-000.0');
  });

  it('tells busy hosts from free ones in the list, and frees one that is released', async () => {
    const page = await visit('host?id=vdd-05');
    await soon(() => rows(page)).toEqual(Array(10).fill(expect.stringContaining('Claimed')));
    await page.getByRole('link', { name: 'vdd-059.0' }).click();
    await page.getByText('The claim on-vdd-059 holds it until').waitFor();
    await page.getByText('A screen of 1280×800 at 90 Hz gets').waitFor();
    await button(page, 'Release').click();
    await page.getByText('A claim can take this host.').waitFor();
    await page.goBack();
    await soon(async () => (await rows(page)).at(-1)).toContain('vdd-059.0 Free');
    await service.put('/claims/on-vdd-059?client=steam-deck-oled&among=vdd-059&ttl=3600');
  });
});
