import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';
import { button, enterToken, IN_BROWSER, rankedHosts, soon, useBrowser, useServer } from './browser.ts';

const modes = [{ width: 1920, height: 1080, refreshRate: 60 }];

describe.skipIf(!IN_BROWSER)('in Chromium', () => {
  const open = useBrowser();
  const service = useServer();
  const guarded = useServer({ read: 'read-secret', write: 'write-secret' });
  const visit = (view) => open(`${service.url}/console/#/${view}`);

  it('replaces a host only when asked again, and keeps its labels', async () => {
    await service.put('/profiles/taken', { labels: { region: 'eu' }, adapters: [{ outputs: [{ modes }] }] });
    const page = await visit('add');
    const widths = async () => (await service.get('/outputs/taken.0')).body.modes.map(({ width }) => width);
    await page.getByLabel('Or paste it').fill('1\n800, 600, 60');
    await page.getByLabel('Id', { exact: true }).fill('taken');
    await page.getByLabel('Labels').fill('gpu=t4, rack=x');
    await page.keyboard.press('Enter');
    await button(page, 'Store as taken').focus();
    await page.keyboard.down('Enter');
    await button(page, 'Replace taken').hover();
    // The key repeats, and then comes the second half of a double click.
    await page.keyboard.down('Enter');
    await page.keyboard.up('Enter');
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    await button(page, 'Replace taken').waitFor();
    expect(await widths()).toEqual([1920]);
    await button(page, 'Replace taken').click();
    await page.getByText('Stored as taken.').waitFor();
    expect(await widths()).toEqual([800]);
    expect((await service.get('/profiles/taken')).body.labels).toEqual({ region: 'eu', gpu: 't4', rack: 'x' });
  });

  it('refuses a file that is too large, and stores a file as it was shown', async () => {
    const path = join(scratchFolder(), 'edited.txt');
    const page = await visit('add');
    writeFileSync(path, Buffer.alloc(9 * 2 ** 20));
    await page.getByLabel('Drop a file').setInputFiles(path);
    await page.getByText('edited.txt is over 8 MiB').waitFor();
    writeFileSync(path, '1\n800, 600, 60');
    await page.getByLabel('Drop a file').setInputFiles(path);
    await button(page, 'Store as edited').waitFor();
    writeFileSync(path, '1\n1024, 768, 60');
    await button(page, 'Store as edited').click();
    await page.getByText('Stored as edited.').waitFor();
    expect((await service.get('/outputs/edited.0')).body.modes).toMatchObject([{ width: 800 }]);
  });

  it('asks again after a wrong or a weak token, and keeps the token to its tab and out of URLs', async () => {
    const page = await open(`${guarded.url}/console/`);
    await enterToken(page, 'wrong-secret');
    await page.getByText('The token is not one of those configured.').waitFor();
    await enterToken(page, ' read-secret ');
    await page.reload();
    await soon(() => rankedHosts(page)).toContain('gtx-1070.0');
    expect(await page.content()).not.toContain('secret');

    const other = await page.context().newPage();
    await other.goto(page.url());
    await other.getByLabel('Token').waitFor();

    await page.getByRole('link', { name: 'Add a host' }).click();
    await page.getByLabel('Or paste it').fill('1\n800, 600');
    await page.getByText('This token only reads.').waitFor();
    await page.keyboard.type(', 60', { delay: 50 });
    expect(await page.getByLabel('Or paste it').inputValue()).toBe('1\n800, 600, 60');
    await enterToken(page, 'write-secret');
    await button(page, 'Store as my-host').waitFor();
    expect(JSON.stringify([page.requested, page.url(), await page.context().storageState()])).not.toContain('secret');
    await button(page, 'Forget the token').click();
    await page.getByLabel('Token').waitFor();
  });
});
