import { Option } from 'commander';

export function databaseOption(): Option {
  return new Option('--database <location>', 'a SQLite file or a postgres:// URL')
    .env('DATABASE_URL')
    .default('data/modematch.db');
}
