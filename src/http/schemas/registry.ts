import Type, { type Static, type TSchema } from 'typebox';
import { DESKTOP_SOURCES } from '../../modes/display.ts';
import { type Profile as Checked, outputsOf, type PlacedOutput } from '../../profile/profile.ts';
import type { Leases } from '../../registry/leases/leases.ts';
import { HOST_STATES } from '../../registry/leases/states.ts';
import { choice, closed, Mode, uint } from '../../schema/mode.ts';
import { adapterMembers, Labels, OutputId, outputMembers, Profile, ProfileId } from '../../schema/profile.ts';

export const HostState = choice(
  'HostState',
  HOST_STATES,
  'The first that holds: `drained` with no claim, `silent` past its heartbeat, `claimed`, `unavailable` with no available ' +
    'output that has a mode within its limits, and else `free`: a claim can get it.',
);

export const ProfileSummary = closed(
  {
    id: ProfileId,
    name: Profile.properties.name,
    labels: Labels,
    outputIds: Type.Array(OutputId, { description: "The ids of the profile's outputs." }),
    state: HostState,
    drained: Profile.properties.drained,
  },
  { title: 'ProfileSummary', description: 'A profile without its hardware.' },
);

export function profileSummary(profile: Checked, leases: Leases): Static<typeof ProfileSummary> {
  const { id, name, labels } = profile;
  const outputIds = outputsOf(profile).map((each) => each.id);
  return { id, name, labels, outputIds, state: leases.stateOf(profile), drained: profile.drained || undefined };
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

export const OutputSummary = closed(
  {
    id: OutputId,
    profileId: ProfileId,
    name: outputMembers.name,
    labels: Labels,
    available: Type.Boolean({ description: 'False if it must not be used.' }),
    unavailableBy: outputMembers.unavailableBy,
    maxWidth: outputMembers.maxWidth,
    maxHeight: outputMembers.maxHeight,
    createsModes: outputMembers.createsModes,
    hdr: OutputDetail.properties.hdr,
    desktopMode: Type.Optional(Mode),
    modeCount: uint('How many modes it has, in all formats.'),
    state: HostState,
  },
  { title: 'OutputSummary', description: "An output without its modes, with its profile's labels." },
);

export function outputSummary({ output, hdr, profile }: PlacedOutput, leases: Leases): Static<typeof OutputSummary> {
  const { id, name, available, unavailableBy, maxWidth, maxHeight, createsModes, desktopMode, list } = output;
  const settings = { available, unavailableBy, maxWidth, maxHeight, createsModes };
  const [{ modeCount }, state] = [list, leases.stateOf(profile)];
  return { id, profileId: profile.id, name, labels: profile.labels, ...settings, hdr, desktopMode, modeCount, state };
}

/** A reply that carries a profile's ETag. */
export function tagged<T extends TSchema>(schema: T, description: string): T {
  const headers = { ETag: { type: 'string', description: "The profile's version, for If-Match." } };
  return { ...schema, headers, 'x-response-description': description };
}

export const UNCHANGED = { 304: Type.Null({ description: 'It has not changed.' }) };
export const MINIMAL = { 204: tagged(Type.Null(), 'It is stored, and the caller preferred no body.') };
