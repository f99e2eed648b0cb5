import type { Engine, EngineOptions } from './engines/engine.ts';
import { explained } from './failures.ts';
import { Storage } from './storage.ts';
import { migrate } from './tables/migrations.ts';

function isUrl(location: string): boolean {
  return /^[a-z][a-z\d+.-]+:\/\//i.test(location);
}

/** A URL's password may stand in its user part or its query, so both are left out. */
function withoutSecrets(location: string): string {
  return isUrl(location) ? location.replace(/\/\/.*@/s, '//').replace(/\?.*/s, '') : location;
}

async function openEngine(location: string, options: EngineOptions): Promise<Engine> {
  if (/^postgres(ql)?:\/\//i.test(location))
    return (await import('./engines/postgres.ts')).openPostgres(location, options);
  if (isUrl(location) || /^($|:memory:|file:|sqlite3?:)/i.test(location))
    throw new Error('Give the path of a file, or a postgres:// URL.');
  return (await import('./engines/sqlite.ts')).openSqlite(location, options);
}

/** Opens a SQLite file or a `postgres://` URL. Unless told not to, it creates a missing registry or migrates an old one. */
export async function openStorage(
  location: string,
  { create = true, onWait = () => {} }: Partial<Omit<EngineOptions, 'warn'>> = {},
): Promise<Storage> {
  const warnings: string[] = [];
  let engine: Engine | undefined;
  try {
    engine = await openEngine(location, { create, onWait, warn: (message) => warnings.push(message) });
    await migrate(engine, create);
    return new Storage(engine, warnings);
  } catch (error) {
    await engine?.close().catch(() => {});
    throw new Error(`Cannot open the database "${withoutSecrets(location)}": ${explained(error)}`, { cause: error });
  }
}
