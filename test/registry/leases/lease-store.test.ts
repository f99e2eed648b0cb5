/** Claims and heartbeats between replicas and their database. */

import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { ordinary } from '../../../src/pacer.ts';
import { deleteProfile, putProfile } from '../../../src/registry/edits.ts';
import { claimPage, readClaim } from '../../../src/registry/leases/claims.ts';
import { claimHost, releaseClaim, renewClaim, setHeartbeat } from '../../../src/registry/leases/lease-edits.ts';
import { useEngines } from '../../support/engines.ts';
import { request } from '../../support/modes.ts';
import { FULL } from '../../support/needs.ts';
import { documentsIn, follow, open, plain } from '../../support/storage.ts';

const soon = (check) => vi.waitFor(check, { timeout: 30_000 });
const claim = async (registry, id, ttl = 600) => (await claimHost(registry, id, request('800x600@60'), {}, ttl)).claim;
const claimsOn = ({ snapshot }) => [...snapshot.leases.byClaim.keys()];

describe.each(useEngines({ withPostgres: FULL }))('$engine', ({ newDatabase, sql }) => {
  async function seeded(hosts = 3) {
    const location = await newDatabase();
    await (await open(location)).putAll(Array.from({ length: hosts }, (_, n) => plain(`h${n}`)));
    const warn = vi.fn();
    return { location, warn, a: await follow(location), b: await follow(location, { warn, info() {} }) };
  }

  it('gives every host once to callers who ask two replicas at once, and refuses only the rest', async () => {
    const { a, b } = await seeded(200);
    const results = await Promise.allSettled(Array.from({ length: 210 }, (_, n) => claim(n % 2 ? a : b, `c${n}`)));
    const outcomes = results.map(({ value, reason }) => value?.profileId ?? reason.reason);
    expect([new Set(outcomes).size, outcomes.filter((each) => each === 'no-free-host').length]).toEqual([201, 10]);
  });

  it('spreads claims over equal hosts', async () => {
    const { a } = await seeded(20);
    const hosts = new Set();
    for (let n = 0; n < 10; n++) {
      hosts.add((await claim(a, `c${n}`)).profileId);
      await releaseClaim(a, `c${n}`);
    }
    expect(hosts.size).toBeGreaterThan(4);
  });

  it('reads and lists every lease, however many there are and however far behind a reader is', async () => {
    const { location, a } = await seeded(2100);
    const storage = await open(location);
    const { position } = await storage.leasesAfter(undefined);
    const take = (n) => claimHost(a, `c${1000 + n}`, request('800x600@60'), { among: [`h${n}`] }, 600);
    for (let n = 0; n < 110; n++) await take(n);
    for (let n = 110; n < 2100; n += 199) await Promise.all(Array.from({ length: 199 }, (_, k) => take(n + k)));
    expect((await storage.leasesAfter(position)).leases.size).toBe(2100);
    // Not under the lock, which others wait for.
    expect(
      await storage.whileLocked((locked) => locked.leasesAfter(position), new AbortController().signal),
    ).toBeUndefined();

    await a.update({ profileId: 'h2099' }, ({ profile }) => ({ ...profile, labels: { last: '' } }));
    const { snapshot } = await follow(location);
    expect(snapshot.profilePage({ state: 'free' }).items).toEqual([]);
    expect((await ordinary.run(claimPage(snapshot, { selector: 'last' }))).items).toMatchObject([{ id: 'c3099' }]);
  });

  it('renews between slow claims, not after them all', async () => {
    const { a } = await seeded();
    await claim(a, 'c');
    const answers = [];
    const slow = () => a.updateLeases('searching', () => sleep(110)).then(() => answers.push('slow'));
    await Promise.all([slow(), slow(), slow(), renewClaim(a, 'c', 60).then(() => answers.push('renewal'))]);
    expect(answers).toEqual(['slow', 'renewal', 'slow', 'slow']);
  });

  it('counts a claim from when it has the lock, not from when it began to wait', async () => {
    const { a, b } = await seeded();
    let waiting;
    const unlockedAt = await b.updateLeases('quick', async () => {
      waiting = claim(a, 'c', 60);
      return sleep(400).then(Date.now);
    });
    expect(Date.parse((await waiting).expiresAt)).toBeGreaterThan(unlockedAt + 60_000 - 50);
  });

  it.skipIf(!FULL)('commits nothing once its caller has been told that there was no answer', async () => {
    const { location, a } = await seeded();
    const late = a.updateLeases('quick', (draft) => sleep(4200).then(() => draft.change('h0', { aliveUntil: 1 })));
    await expect(late).rejects.toThrow(/did not confirm/);
    await releaseClaim(a, 'none');
    expect(await sql(location, 'select * from leases')).toEqual([]);
  });

  it.skipIf(!FULL)('stores no write that it calls busy, and stays healthy, while transactions finish', async () => {
    const { location, a } = await seeded(50);
    const slow = (_, n) =>
      a.updateLeases('searching', (draft) => sleep(110).then(() => draft.change(`h${n}`, { aliveUntil: 1 })));
    const outcomes = await Promise.allSettled(Array.from({ length: 50 }, slow));
    const reasons = outcomes.map(({ reason }) => reason?.reason ?? 'stored');
    expect([...new Set(reasons)]).toEqual(['stored', 'server-busy']);
    expect(await sql(location, 'select * from leases')).toHaveLength(reasons.indexOf('server-busy'));
    expect([a.health.writeFailure, Math.max(...a.health.failedWrites.values())]).toEqual([undefined, 0]);
  });

  it('claims a host that has only just been stored, however many were', async () => {
    const { location, a } = await seeded(0);
    await (await open(location)).putAll(Array.from({ length: 1500 }, (_, n) => plain(`h${n}`)));
    const { claim } = await claimHost(a, 'c', request('800x600@60'), { among: ['h1499'] }, 60);
    expect(claim.profileId).toBe('h1499');
  });

  it('shows a claim on the other replica and after a restart, and leaves it out of an export', async () => {
    const { location, a, b } = await seeded();
    const before = await documentsIn(await open(location));
    const made = await claim(a, 'c');
    await soon(() => expect(readClaim(b.snapshot, 'c')).toEqual(made));
    await (await open(location)).putAll([plain(made.profileId)]);
    expect(readClaim((await follow(location)).snapshot, 'c')).toEqual(made);
    expect(await documentsIn(await open(location))).toEqual(before);
  });

  it('ends a claim on every replica when its host is deleted and made anew in one commit', async () => {
    const { a, b } = await seeded(1);
    await claim(b, 'c');
    await Promise.all([deleteProfile(a, 'h0', {}), putProfile(a, plain('h0'), {})]);
    expect([a.health.commits, claimsOn(a)]).toEqual([1, []]);
    await expect(renewClaim(b, 'c', 60)).rejects.toMatchObject({ reason: 'claim-not-found' });
  });

  it.skipIf(!FULL)('leaves no row of what has ended', async () => {
    const { location, a, b } = await seeded(4);
    await setHeartbeat(a, 'h0', 600);
    await setHeartbeat(a, 'h1', 600);
    await claimHost(a, 'expires', request('800x600@60'), { among: ['h2'] }, 1);
    await claim(a, 'released');
    await Promise.all([releaseClaim(b, 'released'), setHeartbeat(b, 'h0'), deleteProfile(b, 'h1', {})]);
    await soon(async () => expect(await sql(location, 'select * from leases')).toEqual([]));
    await soon(() => expect([a, b].map(({ snapshot }) => snapshot.leases.byProfile.size)).toEqual([0, 0]));
  });

  it('follows the leases back to an earlier state, and loads no profile for that', async () => {
    const { location, warn, a, b } = await seeded();
    await claim(a, 'old');
    await sql(location, 'create table old_leases as select * from leases');
    await releaseClaim(b, 'old');
    await claim(b, 'new');
    await sql(
      location,
      'begin; delete from leases; insert into leases select * from old_leases; delete from lease_writes where number > 1; commit',
    );
    for (const id of ['h0', 'h1', 'h2']) await setHeartbeat(a, id, 600);
    await soon(() => expect([claimsOn(a), claimsOn(b)]).toEqual([['old'], ['old']]));
    expect(warn).not.toHaveBeenCalled();
  });

  it.each(['leases', 'lease_writes'])('keeps its claims and takes none while %s lacks its rows', async (table) => {
    const { location, a } = await seeded();
    await claim(a, 'c');
    await sql(location, `create table aside as select * from ${table}; delete from ${table}`);
    await expect(claim(a, 'd')).rejects.toThrow(/being restored, or is damaged/);
    await soon(() => expect([a.health.readFailure, claimsOn(a)]).toEqual(['not-whole', ['c']]));
    await sql(location, `insert into ${table} select * from aside`);
    await soon(() => claim(a, 'd'));
    expect(claimsOn(a)).toEqual(['c', 'd']);
  });

  it('keeps its claims through a fresh load that shares no profile', async () => {
    const { location, a } = await seeded(1);
    const { snapshot } = a;
    await claim(a, 'c');
    await sql(location, `update profiles set document = replace(document, '{}', '{"zone":"us"}')`);
    await soon(() => expect(a.snapshot).not.toBe(snapshot));
    expect(a.snapshot.profilePage({ state: 'claimed' }).items).toHaveLength(1);
  });

  it('takes no claim once a backup of format 1 is restored over it, until a start has migrated that', async () => {
    const { location, a } = await seeded(1);
    await claim(a, 'c');
    await sql(location, 'update registry set format = 1');
    await expect(renewClaim(a, 'c', 60)).rejects.toThrow(/earlier format.*Restart/);
    await open(location);
    await soon(() => claim(a, 'd'));
  });
});
