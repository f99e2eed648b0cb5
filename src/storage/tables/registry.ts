/** The table `registry`: where the database stands, and whether its tables belong together, as a restore's do not. */

import { sql } from 'kysely';
import type { Database } from '../engines/engine.ts';
import { Failure, notWhole } from '../failures.ts';
import { FORMAT, refuseNewer } from './migrations.ts';
import { logWrite, type Write } from './writes.ts';

/** How far the database, or a reader of it, has come. */
export interface Position {
  /** That of the last change that it has. */
  readonly revision: number;
  /** The database's newest write when it last looked. */
  readonly write?: Write;
}

export const START: Position = { revision: 0 };

export function samePosition(a: Position, b: Position): boolean {
  return a.revision === b.revision && a.write?.stamp === b.write?.stamp;
}

interface HeadRow {
  format: number;
  revision: number | string;
  newest: number | string | null;
  number: number | string;
  stamp: string | null;
  filled: boolean | number;
}

const HEAD = sql<HeadRow>`select format, revision,
  (select max(revision) from profiles) as newest,
  (select max(number) from writes) as number,
  (select stamp from writes order by number desc limit 1) as stamp,
  case when exists (select 1 from outputs) then exists (select 1 from mode_lists)
    else not exists (select 1 from profiles where document is not null) end as filled
  from registry`;

/** Starts every poll and write. It fails if a table lacks its rows, or the database's format has changed. */
export async function readHead(db: Database, oldestFormat = FORMAT): Promise<Position> {
  const [row] = (await HEAD.execute(db)).rows;
  if (row === undefined) throw notWhole('the table registry is empty');
  refuseNewer(row.format);
  if (row.format < oldestFormat) throw new Failure('older-format');
  const { number, stamp } = row;
  const [revision, newest] = [Number(row.revision), Number(row.newest)];
  if (newest !== revision) throw notWhole(`it is at revision ${revision}, but its profiles are at ${newest}`);
  if (revision > 0 && stamp === null) throw notWhole('the table writes is empty');
  if (!row.filled) throw notWhole('the table outputs or mode_lists is empty');
  return { revision, write: stamp === null ? undefined : { number, stamp } };
}

/** The last step of a write that found the database at `head`. */
export async function advance(db: Database, head: Position, revision: number): Promise<Position> {
  await db.updateTable('registry').set({ revision }).execute();
  return { revision, write: await logWrite(db, 'writes', head.write) };
}
