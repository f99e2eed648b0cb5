/** A replica whose database is changed behind its back. */
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Storage } from '../../src/storage/storage.ts';
import { useEngines } from '../support/engines.ts';
import { host } from '../support/modes.ts';
import { FULL } from '../support/needs.ts';
import { follow, idsIn, open, plain } from '../support/storage.ts';

const soon = (check) => vi.waitFor(check, { timeout: 30_000 });
const CHANGE_LIST = "update mode_lists set content = replace(content, '640,480', '641,480')";

function watchReads() {
  const reads = vi.spyOn(Storage.prototype, 'changesAfter');
  onTestFinished(() => reads.mockRestore());
  return reads.mock;
}

describe.each(useEngines({ withPostgres: FULL }))('$engine', ({ newDatabase, sql }) => {
  async function seeded(others = []) {
    const location = await newDatabase();
    await (await open(location)).putAll([host('a', ['640x480@60'], { labels: { zone: 'eu' } }), ...others, plain('z')]);
    return location;
  }

  it.each([
    ...['registry', 'profiles', 'outputs', 'mode_lists', 'writes'].map((table) => [table, 'true']),
    ['profiles', "id = 'a'"],
    ['outputs', "id = 'a.0'"],
    ['mode_lists', "content like '%640,480%'"],
  ])('keeps its snapshot and takes no write while %s lacks the rows where %s', async (table, rows) => {
    const location = await seeded();
    const registry = await follow(location);
    const write = () => registry.update({ profileId: 'b' }, () => plain('b'));
    await sql(
      location,
      `create table aside as select * from ${table} where ${rows}; delete from ${table} where ${rows}`,
    );
    await soon(() => expect(registry.health.readFailure).toBe('not-whole'));
    await expect(write()).rejects.toThrow(/being restored, or is damaged/);
    await expect(follow(location)).rejects.toThrow(/not whole|damaged/);
    expect(idsIn(registry)).toEqual(['a', 'z']);

    await sql(location, `insert into ${table} select * from aside`);
    await soon(() => expect(registry.health.readFailure).toBeUndefined());
    await write();
    expect(idsIn(registry)).toEqual(['a', 'b', 'z']);
  });

  it('takes up a profile that was changed with no new revision, however far back in the order', async () => {
    const location = await seeded(Array.from({ length: 120 }, (_, n) => plain(`p${n}`)));
    const registry = await follow(location);
    await sql(location, `update profiles set document = replace(document, '{}', '{"zone":"us"}') where id = 'z'`);
    await soon(() => expect(registry.snapshot.profile('z').profile.labels).toEqual({ zone: 'us' }));
  });

  it('keeps through a fresh load the very profiles and lists that have not changed', async () => {
    const location = await seeded([plain('gone')]);
    const registry = await follow(location);
    const [z, { list }] = [registry.snapshot.profile('z'), registry.snapshot.output('a.0')];
    await sql(
      location,
      `delete from outputs where profile_id = 'gone'; delete from profiles where id = 'gone';
       update profiles set document = replace(document, '"eu"', '"us"')`,
    );
    await soon(() => expect(idsIn(registry)).toEqual(['a', 'z']));
    expect(registry.snapshot.profilePage({ selector: 'zone=us' }).items).toHaveLength(1);
    expect(registry.snapshot.profile('z')).toBe(z);
    expect(registry.snapshot.output('a.0').list).toBe(list);
  });

  it('keeps the old state and takes no write while the new one does not fit', async () => {
    const location = await seeded();
    const registry = await follow(location);
    let hasRoom = false;
    registry.limitLoads(() => hasRoom);
    const zone = () => registry.snapshot.profile('a').profile.labels.zone;
    await sql(location, `update profiles set document = replace(document, '"eu"', '"us"')`);
    await soon(() => expect([registry.health.readFailure, zone()]).toEqual(['insufficient-memory', 'eu']));
    await expect(registry.update({ profileId: 'b' }, () => plain('b'))).rejects.toThrow(/does not fit in memory/);
    hasRoom = true;
    await soon(() => expect([registry.health.readFailure, zone()]).toEqual([undefined, 'us']));
  });

  it("reads another replica's largest commit at once, so that no writer outruns it", async () => {
    const location = await seeded();
    const [writer, reader] = [await follow(location), await follow(location)];
    const reads = watchReads();
    const ids = Array.from({ length: 256 }, (_, n) => `p${n}`);
    await Promise.all(ids.map((id) => writer.update({ profileId: id }, () => plain(id))));
    await soon(() => expect(reader.snapshot.profileCount).toBe(258));
    const sizes = reads.settledResults.map(({ value }) => value?.changes.length);
    expect([writer.health.commits, new Set(sizes.filter(Boolean))]).toEqual([1, new Set([256])]);
  });

  it('loads afresh once, and not at every poll, for a fault that no load mends', async () => {
    const location = await seeded();
    const warn = vi.fn();
    await follow(location, { warn, info() {} });
    await sql(location, "update outputs set list_hash = '!' where id = 'a.0'");
    await soon(() => expect(warn).toHaveBeenCalledWith(expect.stringMatching(/loaded afresh.*"a"/)));
    const reads = watchReads();
    await soon(() => expect(reads.calls.length).toBeGreaterThan(3));
    expect(warn).toHaveBeenCalledOnce();
  });

  it('logs the next damaged profile once the first is mended', async () => {
    const location = await seeded();
    const logged = [];
    await follow(location, { warn: ({ err }) => logged.push(err?.message), info() {} });
    await sql(location, "update profiles set document = '{'");
    await soon(() => expect(logged.at(-1)).toMatch(/"a" is damaged/));
    await (await open(location)).putAll([plain('a')]);
    await soon(() => expect(logged.at(-1)).toMatch(/"z" is damaged/));
  });

  it.each(['registry', 'outputs', 'writes'])('exports every profile though %s is empty, then fails', async (table) => {
    const location = await seeded();
    await sql(location, `delete from ${table}`);
    const [storage, exported] = [await open(location, { create: false }), []];
    await expect(storage.forEachProfile(async ({ id }) => void exported.push(id))).rejects.toThrow(/not whole/);
    expect(exported).toEqual(['a', 'z']);
  });

  it('keeps its snapshot if a profile is only spelt otherwise', async () => {
    const location = await seeded();
    await sql(location, "update profiles set document = ' ' || document");
    const { snapshot, health } = await follow(location);
    const storage = await open(location);
    const step = storage.audit(snapshot, health, { profile: '', list: '' });
    await expect(step).resolves.toMatchObject({ profile: '' });
  });

  it('refuses a list that was changed on disk, names its profile, and is mended by an import', async () => {
    const location = await seeded();
    const running = await follow(location);
    await sql(location, CHANGE_LIST);
    await expect(follow(location)).rejects.toThrow(/profile "a" is damaged.*SHA-256/);
    await soon(() => expect(running.health.readFailure).toBe('not-whole'));
    expect(running.snapshot.output('a.0').list.width(0)).toBe(640);

    const [storage, exported] = [await open(location), []];
    const exporting = storage.forEachProfile(async ({ id }) => void exported.push(id));
    await expect(exporting).rejects.toMatchObject({ errors: [{ message: expect.stringContaining('"a"') }] });
    expect(exported).toEqual(['z']);

    await storage.putAll([host('a', ['640x480@60'])]);
    await soon(() => expect(running.health.readFailure).toBeUndefined());
    expect((await follow(location)).snapshot.output('a.0').list.width(0)).toBe(640);
  });
});
