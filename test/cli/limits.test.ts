/** The largest legal input, on a real process with a small heap. */
import { describe, expect, it } from 'vitest';
import { mapOutputs, outputsOf } from '../../src/profile/profile.ts';
import { openStorage } from '../../src/storage/open.ts';
import { newSqliteFile } from '../support/engines.ts';
import { call, get } from '../support/http.ts';
import { heavyProfile, manyModes, profileWith } from '../support/large.ts';
import { hostJson, profileOf } from '../support/modes.ts';
import { FULL } from '../support/needs.ts';
import { serverForTest } from '../support/process.ts';

const withHeap = (mib, args = []) => serverForTest({ args, env: { NODE_OPTIONS: `--max-old-space-size=${mib}` } });

/** Resolves to "stored", or to the reason why not. */
async function put(server, path, body) {
  const reply = await fetch(server.url + path, { method: 'PUT', body, headers: { prefer: 'return=minimal' } });
  return reply.ok ? 'stored' : (await reply.json()).reason;
}

describe.skipIf(!FULL)('a server with little memory', { timeout: 180_000 }, () => {
  it('refuses what it cannot hold, goes on serving, and has room again after deletions', async () => {
    const server = await withHeap(80);
    const putNumber = (n) => put(server, `/profiles/p${n}`, profileWith(manyModes(65_536, n + 1)));
    let count = 0;
    let outcome = await putNumber(0);
    while (outcome === 'stored' && count < 40) outcome = await putNumber(++count);
    expect([outcome, (await get(server, '/profiles')).items.length]).toEqual(['insufficient-memory', count]);
    expect((await call(server, 'PATCH', '/profiles/p0', { labels: { state: 'busy' } })).status).toBe(200);

    for (let n = 0; n < count; n++) await call(server, 'DELETE', `/profiles/p${n}`);
    expect(await putNumber(count)).toBe('stored');
  });

  it('survives the JSON that takes most heap for its length', async () => {
    const server = await withHeap(96);
    const objects = (length) => Array.from({ length }, (_, n) => `{"${n.toString(36)}":[1.5]},1.5,"${n}",0.5,0.5`);
    const outcome = (items) => put(server, '/profiles/a/import', `{"adapters":[${items}]}`);
    expect(await outcome(objects(200_000))).toBe('insufficient-memory');
    expect(await outcome(objects(115_000))).toBe('invalid-request');
    expect(await outcome(Array(1_300_000).fill('{}'))).toBe('malformed-json');
    expect((await call(server, 'PUT', '/profiles/a', hostJson())).status).toBe(201);
  });

  it('takes ten 8 MiB profiles: some at once, and the rest when they retry', async () => {
    const server = await withHeap(512);
    const bodies = Array.from({ length: 10 }, (_, n) => heavyProfile(n + 1));
    const send = (n) => put(server, `/profiles/p${n}`, bodies[n]);
    const outcomes = await Promise.all(bodies.map((_, n) => send(n)));
    expect(outcomes).toContain('server-busy');
    for (const [n, outcome] of outcomes.entries()) if (outcome !== 'stored') expect(await send(n)).toBe('stored');
    expect((await get(server, '/profiles')).items).toHaveLength(10);
  });

  it('sends all 4,194,304 modes of the largest profile', async () => {
    const withModes = (...lists) => profileOf('full', JSON.parse(profileWith(...lists)));
    const [{ list }] = outputsOf(withModes(manyModes(65_536)));
    const database = newSqliteFile();
    const storage = await openStorage(database);
    await storage.putAll([mapOutputs(withModes(...Array(64).fill(manyModes(0))), (output) => ({ ...output, list }))]);
    await storage.close();

    const server = await withHeap(96, ['--database', database]);
    let closingBraces = 0;
    for await (const chunk of (await fetch(`${server.url}/profiles/full`)).body) {
      const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
      for (let at = bytes.indexOf(0x7d); at >= 0; at = bytes.indexOf(0x7d, at + 1)) closingBraces++;
    }
    // Two for each mode and desktop mode, one for each output, and those of the labels, the adapter and the profile.
    expect(closingBraces).toBe(64 * (2 * 65_537 + 1) + 3);
  });
});
