/** The schemas of merge patches. Only here does `null` differ from a member left out: it removes. */
import Type, { type Static, type TSchema } from 'typebox';
import { LIMITS } from './limits.ts';
import { closed, timedMembers } from './mode.ts';
import { outputMembers, Profile } from './profile.ts';

function removable<T extends TSchema>(schema: T): Type.TOptional<Type.TUnsafe<Static<T> | null>> {
  return Type.Optional(Type.Unsafe<Static<T> | null>({ ...schema, nullable: true }));
}

const LabelsPatch = Type.Unsafe<Record<string, string | null>>({
  type: 'object',
  additionalProperties: { type: 'string', maxLength: LIMITS.textLength, nullable: true },
  description: 'The labels to set, and with null those to remove. The others stay.',
});

export const ProfilePatch = closed(
  {
    name: removable(Profile.properties.name),
    labels: removable(LabelsPatch),
    drained: removable(Profile.properties.drained),
  },
  {
    title: 'ProfilePatch',
    description: 'A JSON merge patch: a member that is left out stays, and null removes it.',
    examples: [{ labels: { tier: 'gold' } }],
  },
);

const DesktopModePatch = closed(Type.Partial(Type.Object(timedMembers)).properties, {
  title: 'DesktopModePatch',
  description:
    'The members of the desktop mode to change; a rate changes whole. Null takes the output off the desktop.',
});

export const OutputPatch = closed(
  {
    name: removable(outputMembers.name),
    available: removable(outputMembers.available),
    hdr: removable(outputMembers.hdr),
    desktopMode: removable(DesktopModePatch),
    maxWidth: removable(outputMembers.maxWidth),
    maxHeight: removable(outputMembers.maxHeight),
    createsModes: removable(outputMembers.createsModes),
  },
  {
    title: 'OutputPatch',
    description: 'A JSON merge patch: a member that is left out stays, and null removes it or restores its default.',
    examples: [{ name: 'Virtual display', available: true }],
  },
);

export type ProfilePatch = Static<typeof ProfilePatch>;
export type OutputPatch = Static<typeof OutputPatch>;
