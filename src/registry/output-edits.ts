/** The writes to one output, each all or nothing, and each under the caller's preconditions. */
import type { Format } from '../modes/dxgi-formats.ts';
import { SDR_FORMATS } from '../modes/formats.ts';
import type { StoredMode } from '../modes/mode.ts';
import type { ModeList } from '../modes/mode-list.ts';
import { buildDesktopMode, checkModeCount, withPrimary } from '../profile/build.ts';
import { patchOutput } from '../profile/patch.ts';
import { mapOutputs, type Output, type Profile } from '../profile/profile.ts';
import type { OutputPatch } from '../schema/patch.ts';
import type { StoredProfile } from '../storage/change.ts';
import { checkPreconditions, type Preconditions } from './preconditions.ts';
import type { Registry } from './registry.ts';
import { outputNotFound } from './snapshot.ts';

/** Edits the profile as the database has it, not as memory does, so that no other replica's write is undone. */
async function editOutput(
  registry: Registry,
  outputId: string,
  given: Preconditions,
  edit: (output: Output) => Partial<Output>,
  ofProfile: Partial<Profile> = {},
): Promise<StoredProfile> {
  const { change } = await registry.update({ outputId }, (current) => {
    if (current === undefined) throw outputNotFound(outputId);
    checkPreconditions(registry, current, given);
    const edited = mapOutputs(current.profile, (each) => (each.id === outputId ? { ...each, ...edit(each) } : each));
    return withPrimary({ ...edited, ...ofProfile });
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
  const ofProfile = patch.available === false ? { awaitsOutput: undefined } : {};
  return editOutput(registry, id, given, (output) => patchOutput(output, patch), ofProfile);
}
