import { describe, expect, it, vi } from 'vitest';
import { ModeList } from '../../src/modes/mode-list.ts';
import { Problem } from '../../src/problems.ts';
import { outputsOf } from '../../src/profile/profile.ts';
import { useEngines } from '../support/engines.ts';
import { host } from '../support/modes.ts';
import { FULL } from '../support/needs.ts';
import { documentsIn, follow, idsIn, open, plain } from '../support/storage.ts';

const put = (registry, profile) => registry.update({ profileId: profile.id }, () => profile);
const label = (registry, target, labels) => registry.update(target, ({ profile }) => ({ ...profile, labels }));
const reasons = async (writes) => (await Promise.allSettled(writes)).map(({ reason }) => reason?.reason ?? 'stored');

describe.each(useEngines({ withPostgres: FULL }))('$engine', ({ newDatabase, sql }) => {
  it('stores writes that arrive together in one commit, each succeeding or failing alone', async () => {
    const location = await newDatabase();
    const registry = await follow(location);
    const refuse = () => {
      throw new Problem('precondition-failed', 'No.');
    };
    const writes = [
      put(registry, plain('a')),
      registry.update({ profileId: 'b' }, refuse),
      put(registry, plain('thief', { id: 'a.0' })),
      put(registry, plain('c')),
    ];
    expect(await reasons(writes)).toEqual(['stored', 'precondition-failed', 'output-id-taken', 'stored']);
    expect(await sql(location, 'select stamp from writes')).toHaveLength(1);
    expect(idsIn(registry)).toEqual(['a', 'c']);
    expect(idsIn(await follow(location))).toEqual(['a', 'c']);
  });

  it('shows each write of a group the ones before it', async () => {
    const location = await newDatabase();
    const registry = await follow(location);
    await put(registry, plain('old', { id: 'moving' }));
    const count = ({ profile }) => ({ ...profile, name: String(Number(profile.name ?? 0) + 1) });
    const updates = await Promise.all([
      registry.update({ outputId: 'moving' }, () => undefined),
      put(registry, host('new', ['8x8@60'], { id: 'moving' })),
      registry.update({ outputId: 'moving' }, count),
      registry.update({ profileId: 'new' }, count),
      put(registry, plain('old')),
    ]);
    expect(updates.map(({ change, created }) => [change.id, change.revision, created])).toEqual([
      ['old', 2, false],
      ['new', 3, true],
      ['new', 4, false],
      ['new', 5, false],
      ['old', 6, true],
    ]);
    for (const { snapshot } of [registry, await follow(location)]) {
      expect(snapshot.output('moving').profile).toMatchObject({ id: 'new', name: '2' });
      expect(snapshot.outputCount).toBe(2);
    }
  });

  it('lets one of many claims with one ETag win, over two replicas', async () => {
    const location = await newDatabase();
    const replicas = [await follow(location), await follow(location)];
    const etag = replicas[0].etagOf((await put(replicas[0], plain('h'))).change);
    const claim = (_, n) =>
      replicas[n % 2].update({ profileId: 'h' }, (current) => {
        if (replicas[n % 2].etagOf(current) !== etag) throw new Problem('precondition-failed', 'Taken.');
        return { ...current.profile, labels: { by: String(n) } };
      });
    const outcomes = await reasons(Array.from({ length: 20 }, claim));
    expect(outcomes.toSorted()).toEqual([...Array(19).fill('precondition-failed'), 'stored']);
    expect((await documentsIn(await open(location)))[0].labels).toEqual({ by: String(outcomes.indexOf('stored')) });
  });

  it('changes a label without encoding or rebuilding a list, on either replica', async () => {
    const location = await newDatabase();
    const writer = await follow(location);
    await put(writer, plain('h'));
    const replicas = [writer, await follow(location)];
    const listOf = ({ snapshot }) => outputsOf(snapshot.profile('h').profile)[0].list;
    const before = replicas.map(listOf);
    const rows = vi.spyOn(ModeList.prototype, 'rows');
    await label(writer, { profileId: 'h' }, { state: 'busy' });
    await vi.waitUntil(() => replicas[1].snapshot.profile('h').profile.labels.state, { timeout: 20_000 });
    expect(replicas.map((replica, n) => listOf(replica) === before[n])).toEqual([true, true]);
    expect(rows).not.toHaveBeenCalled();
    rows.mockRestore();
  });

  it('gives each very long list a commit of its own', async () => {
    const location = await newDatabase();
    const registry = await follow(location);
    function long(height) {
      const profile = plain(`h${height}`);
      const [output] = outputsOf(profile);
      const rows = Array.from({ length: 50_000 }, (_, n) => [1, height, n + 1, 1, 0]).flat();
      const list = new ModeList(output.list.formats, output.list.offers, rows);
      return { ...profile, adapters: [{ ...profile.adapters[0], outputs: [{ ...output, list }] }] };
    }
    await Promise.all([put(registry, long(1)), put(registry, long(2))]);
    expect(await sql(location, 'select stamp from writes')).toHaveLength(2);
    expect((await follow(location)).snapshot.output('h2.0').list.rowCount).toBe(50_000);
  });
});
