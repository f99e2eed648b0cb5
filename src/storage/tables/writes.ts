/**
 * The table `writes`: a random stamp for each recent one. Revisions repeat once a database has been restored from a
 * backup. Stamps do not, so a reader that misses the stamp it last saw knows that its past is not the database's.
 */
import { randomUUID } from 'node:crypto';
import type { Database, Tables } from '../engines/engine.ts';

/** A reader that falls further behind loads everything afresh. */
const KEPT_WRITES = 10_000;

export type Write = Tables['writes'];

export async function remembers(db: Database, { number, stamp }: Write): Promise<boolean> {
  const found = await db.selectFrom('writes').select('stamp').where('number', '=', number).executeTakeFirst();
  return found?.stamp === stamp;
}

export async function logWrite(db: Database, last: Write | undefined): Promise<Write> {
  const write = { number: Number(last?.number ?? 0) + 1, stamp: randomUUID() };
  await db.insertInto('writes').values(write).execute();
  const forgotten = write.number - KEPT_WRITES;
  if (forgotten > 0) await db.deleteFrom('writes').where('number', '<=', forgotten).execute();
  return write;
}
