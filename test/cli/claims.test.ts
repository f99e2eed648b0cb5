/** Callers who repeat blindly, on real replicas that are killed, with a database that freezes and replies that are lost. */
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { DatabaseSync } from '@photostructure/sqlite';
import { describe, expect, it, vi } from 'vitest';
import { seeded } from '../../bench/random.ts';
import { useEngines } from '../support/engines.ts';
import { get } from '../support/http.ts';
import { FULL } from '../support/needs.ts';
import { query } from '../support/postgres.ts';
import { serverForTest } from '../support/process.ts';
import { open, plain } from '../support/storage.ts';

const [HOSTS, CALLERS] = [12, 20];

/** Each resolves to the function that thaws the database. */
const FREEZE = {
  async SQLite(path) {
    const holder = new DatabaseSync(path, { timeout: 20_000 });
    holder.exec('begin exclusive');
    return () => holder.close();
  },
  async PostgreSQL(url) {
    const [{ data_directory }] = await query(url, 'show data_directory');
    const backends = await query(url, 'select pid from pg_stat_activity where pid <> pg_backend_pid()');
    const pids = [
      Number.parseInt(readFileSync(`${data_directory}/postmaster.pid`, 'utf8'), 10),
      ...backends.map(({ pid }) => pid),
    ];
    function signalAll(signal) {
      for (const pid of pids) {
        try {
          process.kill(pid, signal);
        } catch {
          // That connection has ended.
        }
      }
    }
    signalAll('SIGSTOP');
    return () => signalAll('SIGCONT');
  },
};

describe.skipIf(!FULL).each(useEngines({ withPostgres: FULL }))('$engine', ({ engine, newDatabase, sql }) => {
  it('books no host twice, loses no claim before its time, and frees every host in the end', async () => {
    const database = await newDatabase();
    await (await open(database)).putAll(Array.from({ length: HOSTS }, (_, n) => plain(`h${n}`)));
    const start = () => serverForTest({ args: ['--database', database] });
    const replicas = await Promise.all([start(), start()]);
    const random = seeded(21);
    /** What the callers know: each held `host` from when it was told so, until `expiresAt` or its first release. */
    const [holds, lost, met] = [[], [], new Set()];
    let isRunning = true;

    /** Sends a call again and again, to either replica. Some are cut short, and some replies are thrown away. */
    async function send(method, path) {
      for (; ; await sleep(20)) {
        const signal = AbortSignal.timeout(random.below(8) === 0 ? random.below(15) : 6000);
        const reply = await fetch(random.pick(replicas).url + path, { method, signal })
          .then(async (each) => ({
            status: each.status,
            body: JSON.parse((await each.text()) || '{}'),
            at: Date.now(),
          }))
          .catch(() => ({ status: 'none' }));
        met.add(`${method} ${reply.status}`);
        if (reply.status !== 'none' && reply.status !== 503 && random.below(5) > 0) return reply;
      }
    }

    async function stream(id) {
      const ttl = random.pick([1, 2, 8]);
      const claim = () => send('PUT', `/claims/${id}?client=800x600@60&ttl=${ttl}`);
      const first = await claim();
      if (first.body.reason === 'no-free-host') return;
      const hold = { id, host: first.body.profileId, from: first.at, until: Date.parse(first.body.expiresAt) };
      holds.push(hold);
      for (let calls = random.below(4); calls > 0; calls--) {
        await sleep(random.below(200));
        const isRenewal = random.below(3) > 0;
        const { status, body, at } = await (isRenewal ? send('POST', `/claims/${id}/renew?ttl=${ttl}`) : claim());
        const [isKept, isInTime] = [status === 200 && body.profileId === hold.host, at < hold.until];
        if (isInTime && !(isKept && Date.parse(body.expiresAt) >= hold.until)) lost.push({ hold, body, at });
        // A claim that may have run out may be a new one now.
        if (!isKept || !isInTime) break;
        hold.until = Date.parse(body.expiresAt);
      }
      // Some callers die.
      if (ttl < 8 && random.below(10) === 0) return;
      hold.until = Math.min(hold.until, Date.now());
      for (let times = 1 + random.below(2); times > 0; times--) await send('DELETE', `/claims/${id}`);
    }

    const callers = Array.from({ length: CALLERS }, async (_, caller) => {
      for (let n = 0; isRunning; await sleep(random.below(100))) await stream(`s${caller}-${n++}`);
    });
    try {
      for (const frozenMs of [300, 4500, 1200, 0]) {
        const before = holds.length;
        await vi.waitUntil(() => holds.length > before + 2 * HOSTS, { timeout: 60_000 });
        const [thaw, victim] = [await FREEZE[engine](database), random.below(2)];
        await sleep(frozenMs).finally(thaw);
        await sleep(random.below(30));
        await replicas[victim].stop('SIGKILL');
        replicas[victim] = await start();
      }
    } finally {
      isRunning = false;
      await Promise.all(callers);
    }

    const overlap = (a, b) => a.id < b.id && a.host === b.host && Math.max(a.from, b.from) < Math.min(a.until, b.until);
    expect(holds.flatMap((a) => holds.filter((b) => overlap(a, b)).map((b) => [a, b]))).toEqual([]);
    expect([lost, new Set(holds.map(({ host }) => host)).size]).toEqual([[], HOSTS]);
    expect([...met]).toEqual(
      expect.arrayContaining(['PUT 201', 'PUT 200', 'PUT 409', 'PUT none', 'POST 200', 'DELETE none']),
    );
    expect([...met].filter((each) => !/ (20[014]|404|409|503|none)$/.test(each))).toEqual([]);
    await vi.waitFor(async () => {
      for (const replica of replicas) expect((await get(replica, '/profiles?state=free')).items).toHaveLength(HOSTS);
      expect(await sql(database, 'select * from leases')).toEqual([]);
    }, 30_000);
  }, 180_000);
});
