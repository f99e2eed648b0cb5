import Type, { type Static, type TSchema } from 'typebox';
import { DESKTOP_SOURCES } from '../../modes/display.ts';
import { type Profile as Checked, outputsOf } from '../../profile/profile.ts';
import { choice, closed, Mode } from '../../schema/mode.ts';
import { adapterMembers, Labels, OutputId, outputMembers, Profile, ProfileId } from '../../schema/profile.ts';

export const ProfileSummary = closed(
  {
    id: ProfileId,
    name: Profile.properties.name,
    labels: Labels,
    outputIds: Type.Array(OutputId, { description: "The ids of the profile's outputs." }),
  },
  { title: 'ProfileSummary', description: 'A profile without its hardware.' },
);

export function profileSummary(profile: Checked): Static<typeof ProfileSummary> {
  const { id, name, labels } = profile;
  return { id, name, labels, outputIds: outputsOf(profile).map((each) => each.id) };
}

export const OutputDetail = closed(
  {
    ...outputMembers,
    hdr: Type.Boolean({ description: 'Whether it can show HDR.' }),
    profileId: ProfileId,
    adapter: closed(adapterMembers, { title: 'AdapterSummary', description: 'An adapter without its outputs.' }),
    desktop: Mode,
    desktopSource: choice('DesktopSource', DESKTOP_SOURCES, "An output's own mode, the primary output's, or neither."),
  },
  { title: 'OutputDetail', description: 'An output, its adapter, and the desktop toward which its matches lean.' },
);

/** A reply that carries a profile's ETag. */
export function tagged<T extends TSchema>(schema: T, description: string): T {
  const headers = { ETag: { type: 'string', description: "The profile's version, for If-Match." } };
  return { ...schema, headers, 'x-response-description': description };
}
