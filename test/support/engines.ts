import { join } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import { afterAll, beforeAll } from 'vitest';
import { query, startPostgres } from './postgres.ts';
import { scratchFolder } from './scratch.ts';

export const newSqliteFile = () => join(scratchFolder(), 'registry.db');

/** Both engines, for `describe.each`: each makes new databases and runs raw SQL on one. */
export function useEngines({ withPostgres = true } = {}) {
  let postgres;
  beforeAll(async () => {
    if (withPostgres) postgres = await startPostgres();
  });
  afterAll(() => postgres?.stop());
  return [
    {
      engine: 'SQLite',
      newDatabase: async () => newSqliteFile(),
      async sql(path, text) {
        const file = new DatabaseSync(path, { timeout: 5000 });
        const rows = /^select/.test(text) ? file.prepare(text).all() : file.exec(text);
        file.close();
        return rows;
      },
    },
    { engine: 'PostgreSQL', newDatabase: () => postgres.createDatabase(), sql: query },
  ].slice(0, withPostgres ? 2 : 1);
}
