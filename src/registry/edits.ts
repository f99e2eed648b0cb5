/** The writes that the service offers, each all or nothing, and each under the caller's preconditions. */

import type { Format } from '../modes/dxgi-formats.ts';
import { SDR_FORMATS } from '../modes/formats.ts';
import type { StoredMode } from '../modes/mode.ts';
import type { ModeList } from '../modes/mode-list.ts';
import { Problem, quote } from '../problems.ts';
import { buildDesktopMode, checkModeCount, withPrimary } from '../profile/build.ts';
import { patchOutput, patchProfile } from '../profile/patch.ts';
import { mapOutputs, type Output, outputsOf, type Profile } from '../profile/profile.ts';
import type { OutputPatch, ProfilePatch } from '../schema/patch.ts';
import type { StoredProfile } from '../storage/storage.ts';
import { type Change, OutputIdTaken } from '../storage/write-changes.ts';
import type { Registry } from './registry.ts';
import { outputNotFound, profileNotFound } from './snapshot.ts';

/** The values of the If-Match and If-None-Match headers. */
export interface Preconditions {
  readonly ifMatch?: string;
  readonly ifNoneMatch?: string;
}

/** Whether a header's list of tags holds `etag`. Shells tend to eat a tag's quotes, so they may be missing. */
export function listsTag(header: string, etag: string, weakToo: boolean): boolean {
  const tags = header.split(',').map((tag) => (weakToo ? tag.trim().replace(/^W\//, '') : tag.trim()));
  return tags.some((tag) => tag === '*' || tag === etag || `"${tag}"` === etag);
}

function checkPreconditions(registry: Registry, current: StoredProfile | undefined, given: Preconditions): void {
  const { ifMatch, ifNoneMatch } = given;
  if (ifMatch === undefined && ifNoneMatch === undefined) return;
  const etag = current && registry.etagOf(current);
  if (ifMatch !== undefined && !(etag && listsTag(ifMatch, etag, false))) {
    const state = etag
      ? `the profile's ETag is ${etag}. Read it again, then repeat the write`
      : 'there is no such profile';
    throw new Problem('precondition-failed', `If-Match is ${quote(ifMatch)} but ${state}.`);
  }
  if (ifNoneMatch !== undefined && etag && listsTag(ifNoneMatch, etag, true)) {
    const detail = `If-None-Match is ${quote(ifNoneMatch)} but the profile exists. Use another id, or drop the header.`;
    throw new Problem('precondition-failed', detail);
  }
}

export interface Put {
  readonly stored: StoredProfile;
  readonly created: boolean;
  readonly replaced: Profile | undefined;
}

/** Gives the profile to store, in view of the one that it replaces. */
export type Merge = (replaced: Profile | undefined, profile: Profile) => Profile;

export async function putProfile(
  registry: Registry,
  profile: Profile,
  given: Preconditions,
  merge?: Merge,
): Promise<Put> {
  let replaced: Profile | undefined;
  const { change, created } = await registry.update({ profileId: profile.id }, (current) => {
    checkPreconditions(registry, current, given);
    replaced = current?.profile;
    return merge ? merge(replaced, profile) : profile;
  });
  return { stored: change as StoredProfile, created, replaced };
}

/** Refuses what `putProfile` would refuse, as far as memory can tell, and stores nothing. */
export function checkPut(registry: Registry, profile: Profile, given: Preconditions): void {
  checkPreconditions(registry, registry.snapshot.findProfile(profile.id), given);
  for (const { id } of outputsOf(profile)) {
    const holder = registry.snapshot.findOutput(id)?.profile.id;
    if (holder !== undefined && holder !== profile.id) throw new OutputIdTaken(id, profile.id, holder);
  }
}

async function editProfile(
  registry: Registry,
  profileId: string,
  given: Preconditions,
  edit: (profile: Profile) => Profile | undefined,
): Promise<Change> {
  const { change } = await registry.update({ profileId }, (current) => {
    if (current === undefined) throw profileNotFound(profileId);
    checkPreconditions(registry, current, given);
    return edit(current.profile);
  });
  return change;
}

export async function deleteProfile(registry: Registry, id: string, given: Preconditions): Promise<void> {
  await editProfile(registry, id, given, () => undefined);
}

export async function patchStoredProfile(
  registry: Registry,
  id: string,
  patch: ProfilePatch,
  given: Preconditions,
): Promise<StoredProfile> {
  return (await editProfile(registry, id, given, (profile) => patchProfile(profile, patch))) as StoredProfile;
}

/** Edits the profile as the database has it, not as memory does, so that no other replica's write is undone. */
async function editOutput(
  registry: Registry,
  outputId: string,
  given: Preconditions,
  edit: (output: Output) => Partial<Output>,
): Promise<StoredProfile> {
  const { change } = await registry.update({ outputId }, (current) => {
    if (current === undefined) throw outputNotFound(outputId);
    checkPreconditions(registry, current, given);
    return withPrimary(
      mapOutputs(current.profile, (each) => (each.id === outputId ? { ...each, ...edit(each) } : each)),
    );
  });
  return change as StoredProfile;
}

/** A list is built before its transaction, which may find that the output has other formats than memory told. */
class OtherFormats extends Error {
  readonly formats: readonly Format[];

  constructor(formats: readonly Format[]) {
    super('The list was built for other formats.');
    this.formats = formats;
  }
}

export async function putModes(
  registry: Registry,
  id: string,
  listIn: (formats: readonly Format[]) => Promise<ModeList>,
  given: Preconditions,
  formats: readonly Format[] = registry.snapshot.findOutput(id)?.list.formats ?? SDR_FORMATS,
): Promise<StoredProfile> {
  const list = await listIn(formats);
  try {
    return await editOutput(registry, id, given, (output) => {
      if (output.list.formats.join() !== formats.join()) throw new OtherFormats(output.list.formats);
      return { list: checkModeCount(list, ['modes']) };
    });
  } catch (error) {
    if (error instanceof OtherFormats) return putModes(registry, id, listIn, given, error.formats);
    throw error;
  }
}

export function putDesktopMode(
  registry: Registry,
  id: string,
  mode: StoredMode,
  given: Preconditions,
): Promise<StoredProfile> {
  return editOutput(registry, id, given, ({ list }) => ({ desktopMode: buildDesktopMode(mode, list, []) }));
}

export function patchStoredOutput(
  registry: Registry,
  id: string,
  patch: OutputPatch,
  given: Preconditions,
): Promise<StoredProfile> {
  return editOutput(registry, id, given, (output) => patchOutput(output, patch));
}
