import { readdirSync, readFileSync } from 'node:fs';
import type { BaseLogger } from 'pino';
import { Problem } from '../../problems.ts';
import { buildProfile, readProfileDocument } from '../../profile/build.ts';
import type { Profile } from '../../profile/profile.ts';
import { putProfile } from '../../registry/edits.ts';
import type { Registry } from '../../registry/registry.ts';

const FOLDER = new URL('../../../examples/profiles/', import.meta.url);

export function exampleProfiles(): Profile[] {
  return readdirSync(FOLDER)
    .filter((name) => name.endsWith('.json'))
    .map((name) => {
      const document = readProfileDocument(JSON.parse(readFileSync(new URL(name, FOLDER), 'utf8')));
      return buildProfile(name.replace(/\.json$/, ''), document);
    });
}

/** Adds the examples that are missing. Nothing stored is replaced, not even by a replica that starts alongside. */
export async function addExamples(registry: Registry, log: Pick<BaseLogger, 'warn'>): Promise<void> {
  for (const profile of exampleProfiles()) {
    if (registry.snapshot.findProfile(profile.id)) continue;
    try {
      await putProfile(registry, profile, { ifNoneMatch: '*' });
    } catch (error) {
      if (!(error instanceof Problem) || error.reason === 'database-unavailable') throw error;
      if (error.reason !== 'precondition-failed') log.warn(`The example ${profile.id} is left out. ${error.message}`);
    }
  }
}
