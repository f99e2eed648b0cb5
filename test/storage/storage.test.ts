import { createHash } from 'node:crypto';
import { rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import { describe, expect, it, vi } from 'vitest';
import { exampleProfiles } from '../../src/cli/server/examples.ts';
import { profileDocument } from '../../src/profile/document.ts';
import { deleteProfile, putProfile } from '../../src/registry/edits.ts';
import { openStorage } from '../../src/storage/open.ts';
import { START } from '../../src/storage/tables/registry.ts';
import { newSqliteFile, useEngines } from '../support/engines.ts';
import { host } from '../support/modes.ts';
import { documentsIn, follow, idsIn, open, plain } from '../support/storage.ts';

const soon = (check) => vi.waitFor(check, { timeout: 20_000 });

it.each([':memory:', 'sqlite:a.db', 'file:a.db', ''])('takes %j for no path', async (location) => {
  await expect(openStorage(location)).rejects.toThrow(/Give the path of a file/);
});

// Windows lets nobody remove a file that SQLite has open.
it.skipIf(process.platform === 'win32')('confirms no write to a SQLite file that has been removed', async () => {
  const path = newSqliteFile();
  const storage = await open(path);
  rmSync(path);
  await expect(storage.putAll([plain('a')])).rejects.toThrow(/removed or replaced/);
});

it('says that a folder is no database', async () => {
  await expect(openStorage(dirname(newSqliteFile()))).rejects.toThrow(/It is a folder\. Give the path of a file/);
});

it("adds the mend to the driver's words for a file that is no database", async () => {
  const path = newSqliteFile();
  writeFileSync(path, 'Some other text.');
  await expect(openStorage(path)).rejects.toThrow(/file is not a database\. .*restore a backup/);
});

it('warns of a database file that is empty, and not of a new one', async () => {
  const path = newSqliteFile();
  writeFileSync(path, '');
  expect((await open(path)).warnings).toEqual([expect.stringMatching(/registry\.db is empty/)]);
  expect((await open(newSqliteFile())).warnings).toEqual([]);
});

it('has a SQLite of 3.51.3 or later, whose checkpoint loses no commit of another process', () => {
  const { version } = new DatabaseSync(':memory:').prepare('select sqlite_version() as version').get();
  expect(version.localeCompare('3.51.3', 'en', { numeric: true })).toBeGreaterThanOrEqual(0);
});

describe.each(useEngines())('$engine', ({ newDatabase, sql }) => {
  it('gives back what was stored, in id order, after it is opened again', async () => {
    const location = await newDatabase();
    const profiles = [...exampleProfiles(), plain('Z', { name: "\u0000'\u{1f3ae}" })];
    await (await open(location)).putAll(profiles);
    const expected = profiles.map(profileDocument).sort((a, b) => (a.id < b.id ? -1 : 1));
    expect(await documentsIn(await open(location))).toEqual(expected);
  });

  it('keeps each distinct list once, and drops it with its last output', async () => {
    const location = await newDatabase();
    const storage = await open(location);
    const lists = async () => (await sql(location, 'select hash from mode_lists')).length;
    await storage.putAll([host('a', ['8x8@60', '9x9@60']), host('b', ['9x9@60', '8x8@60']), plain('c')]);
    const [a, b] = (await storage.changesAfter(START, 2)).changes.map(
      ({ profile }) => profile.adapters[0].outputs[0].list,
    );
    expect([await lists(), a === b]).toEqual([2, true]);
    await storage.putAll([plain('a')]);
    expect(await lists()).toBe(2);
    await storage.update([{ target: { profileId: 'b' }, edit: () => undefined }]);
    expect(await lists()).toBe(1);
  });

  it('stores a long list as plain JSON under its SHA-256, and reads it back', async () => {
    const location = await newDatabase();
    const widths = Array.from({ length: 5000 }, (_, n) => 1000 + n);
    const profile = host(
      'long',
      widths.map((width) => `${width}x1080@60000/1001`),
    );
    await (await open(location)).putAll([profile]);
    const [{ hash, content }] = await sql(location, 'select * from mode_lists');
    expect(hash).toBe(
      createHash('sha256')
        .update(JSON.stringify(JSON.parse(content)))
        .digest('base64url'),
    );
    const rows = widths.flatMap((width) => [width, 1080, 60_000, 1001, 0]).join();
    expect(JSON.parse(content).rows.join()).toBe(rows);
    const [change] = (await (await open(location)).changesAfter(START, 1)).changes;
    expect(change.profile.adapters[0].outputs[0].list.rows().join()).toBe(rows);
  });

  it('stores none of a batch if one output id is taken', async () => {
    const storage = await open(await newDatabase());
    await storage.putAll([plain('holder')]);
    const batch = [...Array.from({ length: 600 }, (_, n) => plain(`p${n}`)), plain('last', { id: 'holder.0' })];
    await expect(storage.putAll(batch)).rejects.toMatchObject({ reason: 'output-id-taken', profileId: 'last' });
    await expect(storage.putAll([plain('a', { id: 'x' }), plain('b', { id: 'x' })])).rejects.toMatchObject({
      profileId: 'b',
    });
    expect((await documentsIn(storage)).map(({ id }) => id)).toEqual(['holder']);
  });

  it('lets one batch swap output ids', async () => {
    const storage = await open(await newDatabase());
    await storage.putAll([plain('a'), plain('b')]);
    await storage.putAll([plain('a', { id: 'b.0' }), plain('b', { id: 'a.0' })]);
    expect((await documentsIn(storage)).map(({ adapters }) => adapters[0].outputs[0].id)).toEqual(['b.0', 'a.0']);
  });

  it('tells only what changed, deletions included', async () => {
    const storage = await open(await newDatabase());
    await storage.putAll([plain('a'), plain('b'), plain('c')]);
    await storage.update([{ target: { outputId: 'a.0' }, edit: () => undefined }]);
    await storage.putAll([plain('b')]);
    const { changes } = await storage.changesAfter({ revision: 3 }, 10);
    expect(changes.map(({ id, revision, profile }) => [id, revision, Boolean(profile)])).toEqual([
      ['a', 4, false],
      ['b', 5, true],
    ]);
  });

  it('starts no commit after its deadline', async () => {
    const storage = await open(await newDatabase());
    const deadline = new AbortController();
    const lateEdit = () => {
      deadline.abort();
      return plain('late');
    };
    await expect(storage.update([{ target: { profileId: 'late' }, edit: lateEdit }], deadline.signal)).rejects.toThrow(
      /abort/,
    );
    expect(await documentsIn(storage)).toEqual([]);
  });

  it("leaves another program's database alone when it must not create", async () => {
    const location = await newDatabase();
    await sql(location, 'create table customers (id integer)');
    await expect(openStorage(location, { create: false })).rejects.toThrow(/holds no modematch registry/);
    await expect(sql(location, 'select * from registry')).rejects.toThrow(/registry/);
  });

  it("shows every replica all of the others' concurrent writes and deletes", async () => {
    const location = await newDatabase();
    const replicas = [await follow(location), await follow(location), await follow(location)];
    const ids = Array.from({ length: 60 }, (_, n) => `p${n + 10}`);
    await Promise.all(
      replicas.map(async (replica, r) => {
        for (const id of ids.filter((_, n) => n % 3 === r)) {
          await putProfile(replica, plain(id), {});
          expect(idsIn(replica)).toContain(id);
          if (id.endsWith('0')) await deleteProfile(replica, id, {});
        }
      }),
    );
    await soon(() => expect(replicas.map(idsIn)).toEqual(Array(3).fill(ids.filter((id) => !id.endsWith('0')))));
  });

  it('loads afresh when the database goes back to an earlier state', async () => {
    const location = await newDatabase();
    const registry = await follow(location);
    for (const id of ['kept', 'lost', 'kept']) await putProfile(registry, plain(id), {});
    await sql(
      location,
      "begin; delete from profiles where id = 'lost'; delete from outputs where id = 'lost.0'; delete from writes where number > 1; update profiles set revision = 1; update registry set revision = 1; commit",
    );
    await (await open(location)).putAll([plain('later'), plain('latest'), plain('kept')]);
    await soon(() => expect(idsIn(registry)).toEqual(['kept', 'later', 'latest']));
  });
});
