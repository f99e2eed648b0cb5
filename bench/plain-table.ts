/** Claims beside what an orchestrator could do without us: take any free row of a table, with no regard to modes. */
import pg from 'pg';
import { claims } from './claims.ts';
import { openLoad } from './load.ts';
import { query } from './postgres.ts';
import { startModematch } from './processes.ts';
import { compare, report } from './report.ts';
import { FEW_ROUNDS } from './requests.ts';
import { seed } from './subjects.ts';

const [HOSTS, CONNECTIONS, ROUND_MS] = [100_000, 32, 300];

const TABLE = `create table hosts as select id, null::text as claim, now() as until from generate_series(1, ${HOSTS}) id;
  alter table hosts add primary key (id); create index on hosts (until); analyze hosts`;
const CLAIM = `update hosts set claim = $1, until = now() + interval '1 second'
  where id = (select id from hosts where until < now() order by until limit 1 for update skip locked) returning id`;

export async function measureBesidePlainTable(database: string): Promise<void> {
  await seed(HOSTS, undefined, database);
  await query(database, TABLE);
  const server = await startModematch(database);
  const load = await openLoad({ ...claims(server, 'claim', 1), connections: CONNECTIONS });
  const clients = Array.from({ length: CONNECTIONS }, () => new pg.Client(database));
  for (const client of clients) await client.connect();

  async function plainRate(ms: number): Promise<number> {
    const start = performance.now();
    let count = 0;
    async function claimOn(client: pg.Client): Promise<void> {
      while (performance.now() - start < ms) await client.query(CLAIM, [String(++count).padEnd(36, '-')]);
    }
    await Promise.all(clients.map(claimOn));
    return (1000 * count) / (performance.now() - start);
  }
  for (const warmUp of [load.run, plainRate]) await warmUp(3000);
  const { ratio, medians } = await compare(
    FEW_ROUNDS,
    () => load.run(ROUND_MS),
    () => plainRate(ROUND_MS),
  );
  report("claims on PostgreSQL, beside a plain table's `for update skip locked`", ratio, `${medians} a second`);
  load.close();
  await Promise.all([server.stop(), ...clients.map((client) => client.end())]);
}
