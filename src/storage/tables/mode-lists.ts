/** The table `mode_lists`. A list can take megabytes, so no statement handles many large ones. */

import { sql } from 'kysely';
import type { ModeList } from '../../modes/mode-list.ts';
import { urgent } from '../../pacer.ts';
import { decodeList, encodeList, hashOfContent } from '../columns/list-content.ts';
import type { ListPool } from '../columns/list-pool.ts';
import { chunks, type Database, type Tables } from '../engines/engine.ts';

/** A list above this is read by itself. */
const LARGE_BYTES = 16 * 1024;
const BYTES_PER_INSERT = 256 * 1024;
const LISTS_PER_DELETE = 8;

/** The lists with these hashes: from memory if they are there. One that is missing or has changed is left out. */
export async function readLists(
  db: Database,
  hashes: Iterable<string>,
  shared: ListPool,
): Promise<Map<string, ModeList>> {
  const lists = new Map<string, ModeList>();
  const unknown: string[] = [];
  for (const hash of new Set(hashes)) {
    const list = shared.find(hash);
    if (list && !shared.unchecked.has(hash)) lists.set(hash, list);
    else unknown.push(hash);
  }
  const table = db.selectFrom('mode_lists');
  for (const chunk of chunks(unknown)) {
    const ifSmall = sql<string | null>`case when octet_length(content) <= ${sql.lit(LARGE_BYTES)} then content end`;
    const rows = await table
      .select(['hash', ifSmall.as('small')])
      .where('hash', 'in', chunk)
      .execute();
    for await (const { hash, small } of urgent.each(rows)) {
      const content = small ?? (await table.select('content').where('hash', '=', hash).executeTakeFirst())?.content;
      if (!content || hashOfContent(content) !== hash) continue;
      lists.set(hash, shared.find(hash) ?? shared.share(await decodeList(content), hash));
      shared.unchecked.delete(hash);
    }
  }
  return lists;
}

/** Adds these lists, and mends any that is stored with another content. */
export async function writeLists(db: Database, lists: ReadonlyMap<string, ModeList>): Promise<void> {
  const insert = db.insertInto('mode_lists');
  for (const chunk of chunks([...lists])) {
    let [rows, bytes]: [Tables['mode_lists'][], number] = [[], 0];
    for await (const [index, [hash, list]] of urgent.each(chunk.entries())) {
      const content = await encodeList(list);
      rows.push({ hash, content });
      bytes += content.length;
      if (bytes < BYTES_PER_INSERT && index < chunk.length - 1) continue;
      await insert
        .values(rows)
        .onConflict((conflict) =>
          conflict
            .column('hash')
            .doUpdateSet(({ ref }) => ({ content: ref('excluded.content') }))
            .whereRef('mode_lists.content', '<>', 'excluded.content'),
        )
        .execute();
      [rows, bytes] = [[], 0];
    }
  }
}

export async function dropUnusedLists(db: Database, hashes: ReadonlySet<string>): Promise<void> {
  for await (const chunk of urgent.each(chunks([...hashes], LISTS_PER_DELETE))) {
    await db
      .deleteFrom('mode_lists')
      .where('hash', 'in', chunk)
      .where(sql<boolean>`not exists (select 1 from outputs where list_hash = mode_lists.hash)`)
      .execute();
  }
}
