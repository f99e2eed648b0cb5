/** Real processes on databases that are damaged, read-only, full, locked or of a narrow encoding. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, copyFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { openStorage } from '../../src/storage/open.ts';
import { newSqliteFile } from '../support/engines.ts';
import { call, get } from '../support/http.ts';
import { hostJson } from '../support/modes.ts';
import { FULL, has, onPath } from '../support/needs.ts';
import { query, startPostgres } from '../support/postgres.ts';
import { CLI, runCli, serverForTest } from '../support/process.ts';
import { follow, idsIn, open, plain } from '../support/storage.ts';

/** Root heeds a file's permissions only without this capability. */
const HEEDING_PERMISSIONS = process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : ['env'];
const write = (server, id, name) => call(server, 'PUT', `/profiles/${id}`, { ...hostJson(), name });

function launch([wrapper, ...flags], args) {
  const child = spawn(wrapper, [...flags, process.execPath, CLI, ...args], { env: { PATH: process.env.PATH } });
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

async function serveUnder(wrapper, database) {
  const child = launch(wrapper, ['serve', '--port', '0', '--database', database]);
  return { url: JSON.parse((await once(child.stdout, 'data'))[0]).url, pid: child.pid };
}

async function closedDatabase() {
  const path = newSqliteFile();
  const storage = await openStorage(path);
  await storage.putAll([plain('a')]);
  await storage.close();
  return path;
}

async function expectFailing(server, cause) {
  expect(await get(server, '/readyz')).toMatchObject({ database: 'up', writes: 'failing', writeFailure: cause });
  const metrics = (await (await fetch(`${server.url}/metrics`)).text()).split('\n');
  expect(metrics).toContain('modematch_writes_up 0');
  expect(metrics).toContain(`modematch_write_failures_total{cause="${cause}"} 1`);
}

describe.skipIf(!FULL || !has('util-linux', onPath('setpriv') && onPath('prlimit')))('SQLite', () => {
  it.each([
    ['a closed database', []],
    ['a database whose writes are still in its log', ['-wal']],
    ['a database with both files that SQLite keeps beside it', ['-wal', '-shm']],
    ['a database whose backup left out the empty log', ['-shm']],
  ])('exports a read-only copy of %s, and leaves nothing beside it', async (_name, beside) => {
    const [path, copy] = [beside.includes('-wal') ? newSqliteFile() : await closedDatabase(), newSqliteFile()];
    const storage = await open(path);
    if (beside.includes('-wal')) await storage.putAll([plain('a')]);
    for (const end of ['', ...beside]) {
      copyFileSync(path + end, copy + end);
      chmodSync(copy + end, 0o444);
    }
    onTestFinished(() => chmodSync(dirname(copy), 0o755));
    for (const folderMode of [0o755, 0o555]) {
      chmodSync(dirname(copy), folderMode);
      const child = launch(HEEDING_PERMISSIONS, ['export', '--database', copy]);
      const [out, err, [code]] = await Promise.all([
        child.stdout.toArray(),
        child.stderr.toArray(),
        once(child, 'exit'),
      ]);
      expect([err.join(''), code, readdirSync(dirname(copy)).length]).toEqual(['', 0, 1 + beside.length]);
      expect(JSON.parse(out.join('')).id).toBe('a');
    }
  });

  it('neither serves nor exports a list that was changed on disk, and names its profile', async () => {
    const path = await closedDatabase();
    new DatabaseSync(path).exec("update mode_lists set content = replace(content, '800,600', '801,600')");
    const results = await Promise.all(
      [['serve', '--port', '0'], ['export']].map((args) => runCli([...args, '--database', path])),
    );
    expect(results).toEqual(
      Array(2).fill({ code: 1, stdout: '', stderr: expect.stringMatching(/profile "a" is damaged/) }),
    );
  });

  it('logs a warning if its file exists but is empty', async () => {
    const path = newSqliteFile();
    writeFileSync(path, '');
    const { output } = await serverForTest({ args: ['--database', path] });
    expect(output.stdout).toMatch(/"level":40.*registry\.db is empty/);
  });

  it('names a read-only file', async () => {
    const path = await closedDatabase();
    chmodSync(path, 0o444);
    const server = await serveUnder(HEEDING_PERMISSIONS, path);
    expect((await write(server, 'b')).body).toMatchObject({ status: 503, detail: expect.stringMatching(/read-only/) });
    await expectFailing(server, 'read-only');
  });

  it('names a disk that takes no more, and recovers', async () => {
    const server = await serveUnder(['env'], await closedDatabase());
    const limitFiles = (bytes) => spawnSync('prlimit', ['--pid', String(server.pid), `--fsize=${bytes}:`]);
    limitFiles(1);
    expect((await write(server, 'b')).body).toMatchObject({
      status: 503,
      detail: expect.stringMatching(/disk.*quota/),
    });
    await expectFailing(server, 'disk-error');
    limitFiles('unlimited');
    expect((await write(server, 'b')).status).toBe(201);
    expect((await get(server, '/readyz')).writes).toBe('up');
  });
});

describe.skipIf(!FULL)('with PostgreSQL', () => {
  let postgres;
  beforeAll(async () => {
    postgres = await startPostgres();
  });
  afterAll(() => postgres?.stop());
  const latin1 = () => postgres.createDatabase("encoding 'LATIN1' template template0");

  it('names an encoding that lacks a character', async () => {
    const server = await serverForTest({ args: ['--database', await latin1()] });
    expect((await write(server, 'a', 'Zürich')).status).toBe(201);
    expect((await write(server, 'b', '\u{1f3ae}')).body).toMatchObject({ status: 422, reason: 'text-not-storable' });
    await expectFailing(server, 'encoding');
  });

  it("stores a host's report, whatever the encoding lacks", async () => {
    const server = await serverForTest({ args: ['--database', await latin1(), '--examples'] });
    await call(server, 'PUT', '/claims/s?client=1080p-tv&among=gtx-1070');
    const headers = { 'if-match': (await call(server, 'GET', '/profiles/gtx-1070/claim')).headers.get('etag') };
    await call(server, 'PUT', '/profiles/gtx-1070/claim/display', { error: '\u{1f3ae}' }, headers);
    expect((await call(server, 'GET', '/claims/s')).body.display).toEqual({ error: '\u{1f3ae}' });
  });

  it('stores the rest of a group in which the database refuses one write', async () => {
    const registry = await follow(await latin1());
    const put = (id, name) => registry.update({ profileId: id }, () => plain(id, { name }));
    const outcomes = await Promise.allSettled([put('a'), put('b', '\u{1f3ae}'), put('c')]);
    expect(outcomes.map(({ reason }) => reason?.reason)).toEqual([undefined, 'text-not-storable', undefined]);
    expect(idsIn(registry)).toEqual(['a', 'c']);
  });

  it('names a full disk, which a trigger stands in for', async () => {
    const url = await postgres.createDatabase();
    const server = await serverForTest({ args: ['--database', url] });
    await query(
      url,
      `create function no_room() returns trigger language plpgsql as 'begin raise disk_full; end';
      create trigger no_room before insert on profiles execute function no_room()`,
    );
    expect((await write(server, 'a')).body).toMatchObject({
      status: 503,
      detail: expect.stringMatching(/disk is full/),
    });
    await expectFailing(server, 'disk-full');
    const { code, stderr } = await runCli(['import', 'examples/profiles', '--database', url]);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/disk is full\. Free some space/)]);
  });

  it('says that an import waits for the write lock, on both engines, and then stores', async () => {
    const [path, url] = [await closedDatabase(), await postgres.createDatabase()];
    const [file, client] = [new DatabaseSync(path), new pg.Client(url)];
    file.exec('begin immediate');
    await client.connect();
    await client.query(`select pg_advisory_lock(${0x6d6f6465})`);
    const imports = [path, url].map((at) => launch(['env'], ['import', 'examples/profiles', '--database', at]));
    const said = await Promise.all(imports.map(async ({ stderr }) => String(await once(stderr, 'data'))));
    expect(said).toEqual(Array(2).fill(expect.stringMatching(/Waiting for another process/)));
    const exits = imports.map(async (child) => (await once(child, 'exit'))[0]);
    file.close();
    await client.end();
    expect(await Promise.all(exits)).toEqual([0, 0]);
  });
});
