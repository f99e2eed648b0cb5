import { InvalidArgumentError, Option } from 'commander';
import { FEATURE_LEVELS, type FeatureLevel } from '../modes/formats.ts';
import { memberOf } from '../schema/spellings.ts';
import { DRIVERS } from '../sources/edid/driver-sizes.ts';

/** The parser of an option that may be given many times. */
export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function labelOption(): Option {
  return new Option('--label <key=value>', 'a label to put on the profile; repeatable').argParser(repeatable);
}

function parseFeatureLevel(text: string): FeatureLevel {
  const spelt = memberOf(FEATURE_LEVELS)(text);
  const level = FEATURE_LEVELS.names.find((name) => name === spelt);
  if (level !== undefined) return level;
  const levels = FEATURE_LEVELS.names.map((name) => name.slice(FEATURE_LEVELS.prefix.length));
  throw new InvalidArgumentError(`Give one of ${levels.join(', ')}.`);
}

export function featureLevelOption(): Option {
  return new Option('--feature-level <level>', "every adapter's feature level, such as 12_1").argParser(
    parseFeatureLevel,
  );
}

export function driverOption(): Option {
  return new Option('--driver <vendor>', "add this vendor's usual scaled sizes to an EDID's").choices(DRIVERS);
}

export function databaseOption(): Option {
  return new Option('--database <location>', 'a SQLite file or a postgres:// URL')
    .env('DATABASE_URL')
    .default('data/modematch.db');
}
