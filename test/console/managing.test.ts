/** A write stops if the host is no longer as it was shown. */
import { beforeEach, describe, expect, it } from 'vitest';
import { button, enterToken, IN_BROWSER, useBrowser, useServer } from './browser.ts';

const output = { modes: [{ width: 1920, height: 1080, refreshRate: 60 }] };
const labels = { region: 'eu', rack: '4', note: ' a=b,\nc' };

describe.skipIf(!IN_BROWSER)('in Chromium', () => {
  const open = useBrowser();
  const service = useServer({ read: 'reader', write: 'writer' });
  const claim = (id, host = 'pc') => service.put(`/claims/${id}?client=1080p-tv&among=${host}&ttl=3600`);
  const stored = () => service.get('/profiles/pc');

  async function visit(token = 'writer') {
    const page = await open(`${service.url}/console/#/host/pc.0`);
    await enterToken(page, token);
    await button(page, 'Drain').waitFor();
    return page;
  }

  beforeEach(async () => {
    await service.delete('/profiles/pc');
    await service.put('/profiles/pc', { labels, adapters: [{ outputs: [output, output] }] });
  });

  it('drains the host and undoes that, and leaves an output that was off so', async () => {
    await service.patch('/outputs/pc.1', { available: false });
    const page = await visit();
    await button(page, 'Drain').click();
    await button(page, 'Undo the drain').waitFor();
    const text = await page.locator('main').innerText();
    expect(['Drained', 'region=eu', 'Free'].map((word) => text.includes(word))).toEqual([true, true, false]);
    expect([(await stored()).body.drained, (await claim('a')).body.reason]).toEqual([true, 'no-free-host']);

    await button(page, 'Undo the drain').click();
    await page.getByText('A claim can take this host.').waitFor();
    expect((await service.get('/closest-matches?client=1080p-tv&among=pc')).body.matches).toMatchObject([
      { outputId: 'pc.0' },
    ]);
  });

  it('releases neither a later claim on the host, nor the same id on another host', async () => {
    await claim('first');
    const page = await visit();
    await service.delete('/claims/first');
    await claim('first', 'gtx-1070');
    await claim('second');
    await button(page, 'Release').click();
    await page.getByText('The claim first had ended already.').waitFor();
    await page.getByText('The claim second holds it').waitFor();
    expect((await service.get('/claims')).body.items.map(({ id }) => id)).toEqual(['first', 'second']);
  });

  it('changes, removes and adds labels, and leaves the others as they are', async () => {
    const page = await visit();
    await button(page, 'Edit labels').click();
    const keys = Object.keys((await stored()).body.labels);
    await page.getByLabel(`Value ${keys.indexOf('region') + 1}`).fill('us');
    await button(page, 'Remove rack').click();
    await page.getByLabel('Key 3').fill('gpu');
    await page.getByLabel('Value 3').fill('t4');
    await button(page, 'Save the labels').click();
    await page.getByText('gpu=t4').waitFor();
    expect((await stored()).body.labels).toEqual({ region: 'us', note: labels.note, gpu: 't4' });
  });

  it.each([[['Drain']], [['Edit labels', 'Save the labels']], [['Delete', 'Delete for good']]])(
    "refuses %j after another's write, and shows that write",
    async (presses) => {
      const page = await visit();
      await service.patch('/profiles/pc', { labels: { rack: '9' } });
      const before = await stored();
      for (const name of presses) await button(page, name).click();
      await page.getByText('Someone else changed this host first.').waitFor();
      await page.getByText('rack=9').waitFor();
      expect(await stored()).toEqual(before);
    },
  );

  it('does not delete a host whose claim it has not shown', async () => {
    const page = await visit();
    await claim('unseen');
    for (const name of ['Delete', 'Delete for good']) await button(page, name).click();
    await page.getByText('The claim unseen holds it').waitFor();
    expect((await service.get('/claims/unseen')).status).toBe(200);
  });

  it('switches one output off and on, and still shows its modes', async () => {
    const page = await visit();
    const availability = async () => (await stored()).body.adapters[0].outputs.map(({ available }) => available);
    await button(page, 'Make this output unavailable').click();
    await page.getByText('An operator has made this output unavailable.').waitFor();
    await page.getByRole('rowheader', { name: '1920×1080' }).waitFor();
    expect(await availability()).toEqual([false, true]);
    await button(page, 'Make this output available').click();
    await page.getByText('Score for each client').waitFor();
    expect(await availability()).toEqual([true, true]);
  });

  it('stops offering writes to a host that someone else has deleted', async () => {
    const page = await visit();
    await service.delete('/profiles/pc');
    await button(page, 'Drain').click();
    await button(page, 'Drain').waitFor({ state: 'detached' });
    expect(await page.getByRole('alert').innerText()).toContain('Not found');
  });

  it("saves no key twice, and keeps both an edit and another's write that came first", async () => {
    const page = await visit();
    await button(page, 'Edit labels').click();
    await page.getByLabel('Key 4').fill('region');
    await page.getByText('The key “region” is in two rows.').waitFor();
    await page.getByLabel('Value 4').press('Enter');
    await page.getByLabel('Key 4').fill('gpu ');
    await service.patch('/profiles/pc', { labels: { rack: '9' } });
    await button(page, 'Save the labels').click();
    await page.getByText('rack=9').waitFor();
    await button(page, 'Save the labels').click();
    await page.getByText('The labels are saved.').waitFor();
    expect((await stored()).body.labels).toEqual({ ...labels, rack: '9', gpu: '' });
  });

  it('deletes on a second click, but not on a double click', async () => {
    const page = await visit();
    await button(page, 'Delete').dblclick({ delay: 50 });
    await button(page, 'Keep it').click();
    await button(page, 'Delete').click();
    expect((await stored()).status).toBe(200);
    await button(page, 'Delete for good').click();
    await page.getByText('The host is deleted').waitFor();
    expect((await stored()).status).toBe(404);
  });

  it("asks a reader for a writer's token, and keeps the edit meanwhile", async () => {
    const page = await visit('reader');
    await button(page, 'Edit labels').click();
    await page.getByLabel('Key 4').fill('spare');
    await button(page, 'Save the labels').click();
    await page.getByText('This token only reads.').waitFor();
    await enterToken(page, 'writer');
    await button(page, 'Save the labels').click();
    await page.getByText('The labels are saved.').waitFor();
    expect((await stored()).body.labels).toEqual({ ...labels, spare: '' });
  });

  it('writes behind a proxy that makes ETags weak', async () => {
    const page = await visit();
    await page.route(/\/(profiles|outputs)\/pc[.\d]*$/, async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, headers: { ...response.headers(), etag: `W/${response.headers().etag}` } });
    });
    await page.reload();
    await button(page, 'Drain').click();
    await button(page, 'Undo the drain').waitFor();
  });
});
