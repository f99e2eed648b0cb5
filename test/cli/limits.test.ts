/** The largest legal input, on a real process with a small heap. */
import { expect, it } from 'vitest';
import { call, get } from '../support/http.ts';
import { heavyProfile, manyModes, profileWith } from '../support/large.ts';
import { hostJson } from '../support/modes.ts';
import { FULL } from '../support/needs.ts';
import { serverForTest } from '../support/process.ts';

const withHeap = (mib) => serverForTest({ env: { NODE_OPTIONS: `--max-old-space-size=${mib}` } });

/** Resolves to "stored", or to the reason why not. */
async function put(server, path, body) {
  const reply = await fetch(server.url + path, { method: 'PUT', body, headers: { prefer: 'return=minimal' } });
  return reply.ok ? 'stored' : (await reply.json()).reason;
}

it.skipIf(!FULL)(
  'refuses what memory cannot hold, goes on serving, and has room again after deletions',
  async () => {
    const server = await withHeap(80);
    const putNumber = (n) => put(server, `/profiles/p${n}`, profileWith(manyModes(65_536, n + 1)));
    let count = 0;
    let outcome = await putNumber(0);
    while (outcome === 'stored' && count < 40) outcome = await putNumber(++count);
    expect([outcome, (await get(server, '/profiles')).items.length]).toEqual(['insufficient-memory', count]);
    expect((await call(server, 'PATCH', '/profiles/p0', { labels: { state: 'busy' } })).status).toBe(200);

    for (let n = 0; n < count; n++) await call(server, 'DELETE', `/profiles/p${n}`);
    expect(await putNumber(count)).toBe('stored');
  },
  180_000,
);

it.skipIf(!FULL)('survives a body that its heap cannot even read', async () => {
  const server = await withHeap(80);
  const sizes = '{"width":1,"height":1,"refreshRate":1},'.repeat(200_000);
  for (const body of [`{"adapters":[${'{},'.repeat(2_700_000)}{}]}`, profileWith(`"modes":[${sizes}{}]`)]) {
    expect(await put(server, '/profiles/a', body)).toMatch(/^(insufficient-memory|invalid-request)$/);
  }
  expect((await call(server, 'PUT', '/profiles/a', hostJson())).status).toBe(201);
});

it.skipIf(!FULL)(
  'takes ten 8 MiB profiles in 512 MiB: some at once, and the rest when they retry',
  async () => {
    const server = await withHeap(512);
    const bodies = Array.from({ length: 10 }, (_, n) => heavyProfile(n + 1));
    const send = (n) => put(server, `/profiles/p${n}`, bodies[n]);
    const outcomes = await Promise.all(bodies.map((_, n) => send(n)));
    expect(new Set(outcomes)).toEqual(new Set(['stored', 'server-busy']));
    for (const [n, outcome] of outcomes.entries()) if (outcome !== 'stored') expect(await send(n)).toBe('stored');
  },
  180_000,
);

it.skipIf(!FULL)(
  'sends all 4,194,304 modes of the largest profile in 512 MiB',
  async () => {
    const server = await withHeap(512);
    await put(server, '/profiles/full', profileWith(...Array(64).fill(manyModes(0))));
    const modes = `{${manyModes(65_536)}}`;
    for (let n = 0; n < 64; n++) expect(await put(server, `/outputs/full.${n}/modes`, modes)).toBe('stored');
    let closingBraces = 0;
    for await (const chunk of (await fetch(`${server.url}/profiles/full`)).body) {
      const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
      for (let at = bytes.indexOf(0x7d); at >= 0; at = bytes.indexOf(0x7d, at + 1)) closingBraces++;
    }
    // Two for each mode and desktop mode, one for each output, and those of the labels, the adapter and the profile.
    expect(closingBraces).toBe(64 * (2 * 65_537 + 1) + 3);
  },
  300_000,
);
