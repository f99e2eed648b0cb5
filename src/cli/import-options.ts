/** The options of every command that makes a profile. */
import { InvalidArgumentError, Option } from 'commander';
import { FEATURE_LEVELS, type FeatureLevel } from '../modes/formats.ts';
import { parseLabels } from '../profile/labels.ts';
import { memberOf } from '../schema/spellings.ts';
import { DRIVERS, type Driver } from '../sources/edid/driver-sizes.ts';
import type { ImportOptions } from '../sources/import-file.ts';

/** What commander makes of `labelOption`, `featureLevelOption` and `driverOption`. */
export interface ImportFlags {
  readonly label?: string[];
  readonly featureLevel?: FeatureLevel;
  readonly driver?: Driver;
}

export function labelOption(): Option {
  return new Option('--label <key=value>', 'a label to put on the profile; repeatable').argParser(
    (pair: string, earlier: string[] | undefined) => [...(earlier ?? []), pair],
  );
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

export function importOptionsOf({ label = [], featureLevel, driver }: ImportFlags): ImportOptions {
  return { labels: parseLabels(label), featureLevel, driver };
}
