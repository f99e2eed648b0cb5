/** The options of every command that makes a profile. */
import { InvalidArgumentError, Option } from 'commander';
import { FEATURE_LEVELS, type FeatureLevel } from '../modes/formats.ts';
import { parseLabels } from '../profile/labels.ts';
import { memberOf } from '../schema/spellings.ts';
import type { ImportOptions } from '../sources/import-file.ts';

/** What commander makes of `labelOption` and `featureLevelOption`. */
export interface ImportFlags {
  readonly label?: string[];
  readonly featureLevel?: FeatureLevel;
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

export function importOptionsOf({ label = [], featureLevel }: ImportFlags): ImportOptions {
  return { labels: parseLabels(label), featureLevel };
}
