/** Two replicas on a clock of the test's, beside a plain model. */

import fc from 'fast-check';
import { pino } from 'pino';
import { expect, it } from 'vitest';
import { modeToMatch } from '../../../src/modes/mode.ts';
import { hertz } from '../../../src/modes/rate.ts';
import { ordinary } from '../../../src/pacer.ts';
import { claimHost, releaseClaim, renewClaim, setHeartbeat } from '../../../src/registry/leases/lease-edits.ts';
import { Registry } from '../../../src/registry/registry.ts';
import { searchFleet } from '../../../src/registry/search/fleet-search.ts';
import { Snapshot } from '../../../src/registry/snapshot.ts';
import { openSqlite } from '../../../src/storage/engines/sqlite.ts';
import { Storage } from '../../../src/storage/storage.ts';
import { migrate } from '../../../src/storage/tables/migrations.ts';
import { costAt } from '../../../src/streaming/fit.ts';
import { aligned, pictureOf } from '../../../src/streaming/policies/policy.ts';
import * as random from '../../support/arbitraries.ts';
import { newSqliteFile } from '../../support/engines.ts';
import { profileOf } from '../../support/modes.ts';

async function replicaOn(path, clock) {
  const engine = await openSqlite(path, { create: true, warn() {}, onWait() {} });
  await migrate(engine, true);
  Object.defineProperty(engine, 'clock', { get: () => String(1000 * clock.now) });
  return Registry.open(new Storage(engine, []), pino({ level: 'silent' }));
}

const output = fc.record({ modes: fc.array(random.timing, { minLength: 1, maxLength: 4 }), hdr: fc.boolean() });
const profile = fc.record({
  labels: fc.record({ zone: fc.constantFrom('a', 'b') }),
  adapters: fc.tuple(fc.record({ outputs: fc.array(output, { minLength: 1, maxLength: 2 }) })),
});
const options = fc.record({
  selector: fc.constantFrom('', '', 'zone=a'),
  minScore: fc.constantFrom(0, 0, 0.5),
  rotate: fc.boolean(),
  hdr: fc.constantFrom(undefined, 'prefer'),
});
const step = (...kinds) =>
  fc.record({
    kind: fc.constantFrom(...kinds),
    host: fc.nat(5).map((n) => `h${n}`),
    id: fc.nat(7).map((n) => `c${n}`),
    ttl: fc.constantFrom(100, 200, 500),
  });
/** The steps of `together` are sent at once, and checked in the order of their answers. */
const round = fc.record({
  replica: fc.nat(1),
  seconds: fc.constantFrom(0, 0, 100),
  edit: fc.option(fc.tuple(step('put', 'put', 'delete'), profile), { freq: 2 }),
  together: fc.array(step('claim', 'claim', 'claim', 'renew', 'release', 'beat', 'forget'), { maxLength: 6 }),
  options,
});

function standingOf(match, client) {
  const { width, height, refreshRate } = pictureOf(match);
  return [match.fit.score, match.hdr, match.exact, costAt(width, height, hertz(refreshRate), aligned(client))];
}

it('gives a new claim a host that stands as well as the best free one, and holds it for its time', async () => {
  const seen = new Set();
  async function run(profiles, timing, rounds) {
    const [path, clock, client] = [newSqliteFile(), { now: 1000 }, modeToMatch(timing)];
    const replicas = [await replicaOn(path, clock), await replicaOn(path, clock)];

    // The model: each host's profile, claim and heartbeat.
    const [hosts, fleet] = [new Map(), new Snapshot()];
    const holderOf = (id) => [...hosts.values()].find((host) => host.claim === id && host.until > clock.now);
    const isFree = ({ until = 0, alive = Infinity }) => until <= clock.now && alive > clock.now;
    async function write(registry, id, json) {
      if (!json && !hosts.has(id)) return;
      const { change } = await registry.update({ profileId: id }, () => json && profileOf(id, json));
      fleet.apply(change);
      if (json) hosts.set(id, { ...hosts.get(id), id });
      else hosts.delete(id);
    }
    async function check({ kind, id, host, ttl }, { value, reason }, query) {
      const holder = holderOf(id);
      seen.add(`${kind} ${reason?.reason ?? value?.created ?? ''}`);
      if (kind === 'claim' && holder) expect(value).toMatchObject({ created: false, claim: { profileId: holder.id } });
      else if (kind === 'claim') {
        const among = [...hosts.values()].filter(isFree).map((each) => each.id);
        const [best] = (await ordinary.run(searchFleet(fleet, client, { ...query, among }))).found;
        if (!best) return expect(reason.reason).toBe('no-free-host');
        expect([value.created, among.includes(value.claim.profileId)]).toEqual([true, true]);
        expect(standingOf(value.claim, client)).toEqual(standingOf(best.match, client));
        Object.assign(hosts.get(value.claim.profileId), { claim: id, until: clock.now + ttl });
      } else if (kind === 'renew') {
        if (holder) holder.until = Math.max(holder.until, clock.now + ttl);
        expect(reason?.reason ?? Date.parse(value.expiresAt) / 1000).toBe(holder?.until ?? 'claim-not-found');
      } else if (kind === 'release') Object.assign(holder ?? {}, { until: 0 });
      else if (hosts.has(host)) hosts.get(host).alive = kind === 'beat' ? clock.now + ttl : Infinity;
      else expect(reason.reason).toBe('profile-not-found');
    }

    try {
      for (const [n, json] of profiles.entries()) await write(replicas[0], `h${n}`, json);
      for (const { replica, seconds, edit, together, options } of rounds) {
        const registry = replicas[replica];
        clock.now += seconds;
        if (edit) await write(replicas[1 - replica], edit[0].host, edit[0].kind === 'put' ? edit[1] : undefined);
        const calls = {
          claim: ({ id, ttl }) => claimHost(registry, id, client, options, ttl),
          renew: ({ id, ttl }) => renewClaim(registry, id, ttl),
          release: ({ id }) => releaseClaim(registry, id),
          beat: ({ host, ttl }) => setHeartbeat(registry, host, ttl),
          forget: ({ host }) => setHeartbeat(registry, host),
        };
        const answers = [];
        const send = (each) =>
          calls[each.kind](each).then(
            (value) => answers.push([each, { value }]),
            (reason) => answers.push([each, { reason }]),
          );
        await Promise.all(together.map(send));
        for (const [each, answer] of answers) await check(each, answer, options);
        if (together.length === 0) continue;
        const free = registry.snapshot.profilePage({ state: 'free' }).items.map(({ id }) => id);
        expect(free).toEqual([...hosts.keys()].filter((id) => isFree(hosts.get(id))).sort());
      }
    } finally {
      await Promise.all(replicas.map((each) => each.close()));
    }
  }
  const [fleets, runs] = [
    fc.array(profile, { minLength: 3, maxLength: 6 }),
    fc.array(round, { minLength: 12, maxLength: 20 }),
  ];
  await fc.assert(fc.asyncProperty(fleets, random.timing, runs, run), { seed: 21, numRuns: 25 });
  for (const each of ['claim true', 'claim false', 'claim no-free-host', 'renew ', 'renew claim-not-found']) {
    expect(seen).toContain(each);
  }
});
