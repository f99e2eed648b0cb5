/** Migrates a database, and kills itself after the given number of the transaction's statements. */
import { openPostgres } from '../../dist/storage/engines/postgres.js';
import { openSqlite } from '../../dist/storage/engines/sqlite.js';
import { migrate } from '../../dist/storage/tables/migrations.js';

const location = process.argv[2];
let statementsLeft = Number(process.argv[3]);
const killer = {
  transformQuery: ({ node }) => node,
  async transformResult({ result }) {
    if (--statementsLeft === 0) process.kill(process.pid, 'SIGKILL');
    return result;
  },
};
const open = location.startsWith('postgres:') ? openPostgres : openSqlite;
const engine = await open(location, { create: true, warn() {}, onWait() {} });
await migrate({ ...engine, write: (work) => engine.write((db) => work(db.withPlugin(killer))) }, true);
await engine.close();
