/** The paths, headers and parameters that several routes take. */

import Type from 'typebox';
import { between, option } from '../../calls/parameters.ts';
import { LIMITS } from '../../schema/limits.ts';
import { closed } from '../../schema/mode.ts';
import { OutputId, ProfileId } from '../../schema/profile.ts';

// A read takes any id, since one that cannot exist is simply not found.
export const ProfilePath = closed({ id: Type.String({ description: "The profile's id.", examples: ['gtx-1070'] }) });
export const OutputPath = closed({ id: Type.String({ description: "The output's id.", examples: ['gtx-1070.0'] }) });
// The examples of writes leave the example profiles alone.
export const WrittenProfilePath = closed({ id: Type.Unsafe<string>({ ...ProfileId, examples: ['my-host'] }) });
export const WrittenOutputPath = closed({ id: Type.Unsafe<string>({ ...OutputId, examples: ['my-host.0'] }) });

export const keep = option(
  Type.Boolean(),
  "Takes the write as a host's report. What operators have set stays, and each output keeps the id that its name had.",
);

export const DEFAULT_TTL = 120;
export function ttlFrom(least: number): Type.TOptional<Type.TInteger> {
  return option(between(least, LIMITS.ttlSeconds), `The time to live, in seconds from now. Default: ${DEFAULT_TTL}.`);
}

export const ReadHeaders = Type.Object({
  'if-none-match': option(Type.String(), "Gives 304 while the profile's ETag is still this."),
  'if-match': option(Type.String(), "Gives 412 unless the profile's ETag is this."),
});

export const PreconditionHeaders = Type.Object({
  'if-match': option(Type.String(), "Write only if the profile's ETag is this."),
  'if-none-match': option(Type.String(), '`*` writes only if the profile does not exist.'),
});

export const WriteHeaders = Type.Object({
  ...PreconditionHeaders.properties,
  prefer: option(Type.String(), '`return=minimal` gives 204, with the ETag and no body.'),
});

export const PATCH_MEDIA_TYPES = ['application/json', 'application/merge-patch+json'];
