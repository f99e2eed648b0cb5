import Type, { type TSchema } from 'typebox';
import { DESKTOP_SOURCES } from '../../modes/display.ts';
import { DEFAULT_PAGE_SIZE } from '../../registry/snapshot.ts';
import { choice, closed, Mode, uint } from '../../schema/mode.ts';
import { adapterMembers, Labels, OutputId, outputMembers, Profile, ProfileId } from '../../schema/profile.ts';
import { between, label, option } from './parameters.ts';

export const PageQuery = closed({
  label,
  limit: option(between(1, 1000), `The most items to return. Default: ${DEFAULT_PAGE_SIZE}.`),
  cursor: option(Type.String(), 'The `nextCursor` of the page before.'),
});

function pageOf<Item extends TSchema>(
  title: string,
  item: Item,
): Type.TObject<{ items: Type.TArray<Item>; nextCursor: Type.TUnsafe<string | null> }> {
  const nextCursor = Type.Unsafe<string | null>({
    type: 'string',
    nullable: true,
    description: 'Null on the last page.',
  });
  return closed(
    { items: Type.Array(item, { description: 'In id order.' }), nextCursor },
    { title, description: 'One page of summaries.' },
  );
}

const ProfileSummary = closed(
  {
    id: ProfileId,
    name: Profile.properties.name,
    labels: Labels,
    outputIds: Type.Array(OutputId, { description: "The ids of the profile's outputs." }),
  },
  { title: 'ProfileSummary', description: 'A profile without its hardware.' },
);

const OutputSummary = closed(
  {
    id: OutputId,
    profileId: ProfileId,
    name: outputMembers.name,
    labels: Labels,
    available: Type.Boolean({ description: 'False where Windows refuses the mode calls.' }),
    desktopMode: Type.Optional(Mode),
    modeCount: uint('How many modes it has, in all formats.'),
  },
  { title: 'OutputSummary', description: "An output without its modes, with its profile's labels." },
);

export const ProfilePage = pageOf('ProfilePage', ProfileSummary);
export const OutputPage = pageOf('OutputPage', OutputSummary);

export const OutputDetail = closed(
  {
    ...outputMembers,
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
