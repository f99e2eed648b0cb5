/** Real processes on both engines. */
import { describe, expect, it, vi } from 'vitest';
import { newSqliteFile, useEngines } from '../support/engines.ts';
import { call, get } from '../support/http.ts';
import { hostJson, mode } from '../support/modes.ts';
import { FULL } from '../support/needs.ts';
import { runCli, serverForTest } from '../support/process.ts';

const soon = (check) => vi.waitFor(check, { timeout: 20_000 });

describe.skipIf(!FULL).each(useEngines({ withPostgres: FULL }))('$engine', ({ newDatabase, sql }) => {
  it('loses no acknowledged write to kill -9 amid grouped writes', async () => {
    const database = await newDatabase();
    const args = ['--database', database];
    const server = await serverForTest({ args });
    /** For each host, the last count in its labels that was acknowledged. */
    const acknowledged = new Map();
    let total = 0;
    async function writeUntilKilled(_, host) {
      const path = `/profiles/p${host}`;
      for (let count = 1; count < 1000; count++) {
        const labels = { count: String(count) };
        const [method, body] = count % 2 ? ['PUT', hostJson([`${count}x8@60`], { labels })] : ['PATCH', { labels }];
        const reply = await call(server, method, path, body).catch(() => undefined);
        if (reply === undefined) return;
        expect(reply.status).toBeLessThan(300);
        acknowledged.set(path, count);
        if (++total === 400) server.stop('SIGKILL');
      }
    }
    await Promise.all(Array.from({ length: 32 }, writeUntilKilled));
    expect(total).toBeGreaterThanOrEqual(400);

    const restarted = await serverForTest({ args });
    const [counts] = await sql(database, 'select revision, (select count(*) from writes) as commits from registry');
    expect(Number(counts.commits)).toBeLessThan(Number(counts.revision));
    for (const [path, count] of acknowledged) {
      const { labels, adapters } = await get(restarted, path);
      // The write that was under way may be stored too.
      expect([count, count + 1]).toContain(Number(labels.count));
      expect(adapters[0].outputs[0].modes).toMatchObject([{ width: labels.count - 1 + (labels.count % 2) }]);
    }
  });

  it('lets exactly one of 20 If-Match writers over two replicas win, and keeps writes to different parts', async () => {
    const args = ['--examples', '--database', await newDatabase()];
    const replicas = await Promise.all([serverForTest({ args }), serverForTest({ args })]);
    const etag = (await call(replicas[0], 'PUT', '/profiles/shared', hostJson())).headers.get('etag');
    const replies = await Promise.all(
      Array.from({ length: 20 }, (_, n) =>
        call(replicas[n % 2], 'PUT', '/profiles/shared', { ...hostJson(), name: `w${n}` }, { 'if-match': etag }),
      ),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([200, ...Array(19).fill(412)]);

    await Promise.all([
      call(replicas[0], 'PUT', '/outputs/shared.0/modes', { modes: [mode('640x480@60')] }),
      call(replicas[1], 'PUT', '/outputs/shared.0/desktop-mode', mode('800x600@60')),
    ]);
    const { name } = replies.find(({ status }) => status === 200).body;
    const expected = { name, adapters: [{ outputs: [{ modes: [{ width: 640 }], desktopMode: { width: 800 } }] }] };
    for (const replica of replicas)
      await soon(async () => expect(await get(replica, '/profiles/shared')).toMatchObject(expected));
  });

  it("gives equal answers after a SQLite server's export is imported beside a running server", async () => {
    const [from, to] = [newSqliteFile(), await newDatabase()];
    const [source, target] = await Promise.all([
      serverForTest({ args: ['--examples', '--database', from] }),
      serverForTest({ args: ['--database', to] }),
    ]);
    const exported = await runCli(['export', '--database', from]);
    expect((await runCli(['import', '-', '--database', to], { input: exported.stdout })).code).toBe(0);

    const outputs = await get(source, '/outputs');
    expect(outputs.items.length).toBeGreaterThan(5);
    await soon(async () => expect(await get(target, '/outputs')).toEqual(outputs));
    for (const { id } of outputs.items) {
      for (const path of [
        '',
        '/modes?flags=15',
        '/formats',
        '/closest-match?device=10_0&width=1900&height=1000&explain=true',
      ]) {
        expect(await get(target, `/outputs/${id}${path}`)).toEqual(await get(source, `/outputs/${id}${path}`));
      }
    }
    expect((await runCli(['export', '--database', to])).stdout).toBe(exported.stdout);
  });
});
