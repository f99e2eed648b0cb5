/** Bursts of legal requests, on a real process. */
import { describe, expect, it } from 'vitest';
import { newSqliteFile } from '../support/engines.ts';
import { call, get } from '../support/http.ts';
import { host, hostJson } from '../support/modes.ts';
import { FULL } from '../support/needs.ts';
import { serverForTest } from '../support/process.ts';
import { open } from '../support/storage.ts';

const SEARCH = '/closest-matches?client=iphone-15-pro&limit=1000';

describe.skipIf(!FULL)('a server of 2,000 hosts in 128 MiB', { timeout: 180_000 }, () => {
  it('answers a burst of 500 long searches in full, and a write before most of them', async () => {
    const database = newSqliteFile();
    const hosts = Array.from({ length: 2000 }, (_, n) => host(`h${n}`, [`${800 + n}x600@60`]));
    await (await open(database)).putAll(hosts);
    const env = { NODE_OPTIONS: '--max-old-space-size=128' };
    const server = await serverForTest({ args: ['--database', database], env });

    let answered = 0;
    const searches = Array.from({ length: 500 }, async () => {
      const { body } = await call(server, 'GET', SEARCH);
      answered++;
      return body.matches?.length ?? body.reason;
    });
    await Promise.race(searches);
    expect((await call(server, 'PUT', '/profiles/new', hostJson())).status).toBe(201);
    expect(answered).toBeLessThan(250);
    expect(new Set(await Promise.all(searches))).toEqual(new Set([1000]));
    expect(await server.stop()).toBe(0);
  });
});

it.skipIf(!FULL)(
  'tells 500 slow claims that the server is busy, and not that a healthy database is down',
  async () => {
    const database = newSqliteFile();
    const hosts = Array.from({ length: 60_000 }, (_, n) => host(`h${n}`, [`${800 + n}x600@60`]));
    await (await open(database)).putAll(hosts);
    const server = await serverForTest({ args: ['--database', database] });
    // No host has this format, so each claim asks them all.
    const slow = '?client=1080p-tv&policy=dxgi';
    const claim = (_, n) => call(server, 'PUT', `/claims/c${n}${slow}`, { format: 'R8_UNORM' });
    const replies = await Promise.all(Array.from({ length: 500 }, claim));
    expect(new Set(replies.map(({ body }) => body.reason))).toEqual(new Set(['no-free-host', 'server-busy']));
    expect((await get(server, '/readyz')).writes).toBe('up');
  },
  180_000,
);
