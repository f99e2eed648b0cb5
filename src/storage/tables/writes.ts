/**
 * The tables `writes` and `lease_writes`: a random stamp for each recent one. Numbers repeat once a database has been
 * restored. Stamps do not, so a reader that misses the stamp it last saw knows that its past is not the database's.
 */
import { randomUUID } from 'node:crypto';
import type { Database, Tables } from '../engines/engine.ts';

/** A reader that falls further behind reads everything again. */
const KEPT_WRITES = 10_000;
const WRITES_PER_PRUNING = 100;

export type Write = Tables['writes'];
type WriteLog = 'writes' | 'lease_writes';

export async function remembers(db: Database, log: WriteLog, { number, stamp }: Write): Promise<boolean> {
  const found = await db.selectFrom(log).select('stamp').where('number', '=', number).executeTakeFirst();
  return found?.stamp === stamp;
}

/** `columns` are those that the log has beyond a write's own. */
export async function logWrite(db: Database, log: WriteLog, last: Write | undefined, columns = {}): Promise<Write> {
  const write = { number: Number(last?.number ?? 0) + 1, stamp: randomUUID() };
  await db
    .insertInto(log)
    .values({ ...write, ...columns })
    .execute();
  const forgotten = write.number - KEPT_WRITES;
  if (forgotten >= 0 && forgotten % WRITES_PER_PRUNING === 0)
    await db.deleteFrom(log).where('number', '<=', forgotten).execute();
  return write;
}
