import Type, { type Static } from 'typebox';
import { ImportResult, importOptions, importProfile } from '../../calls/import.ts';
import { option } from '../../calls/parameters.ts';
import { slicedProfileDocument } from '../../profile/document.ts';
import { mergeFor } from '../../profile/keep.ts';
import { hostWarnings, lossWarnings } from '../../profile/losses.ts';
import { type Profile as Checked, listsOf } from '../../profile/profile.ts';
import { putProfile, tryPut } from '../../registry/edits.ts';
import type { Registry } from '../../registry/registry.ts';
import type { Sliced } from '../../schema/json-pieces.ts';
import { LIMITS } from '../../schema/limits.ts';
import { closed } from '../../schema/mode.ts';
import { DESKTOPS, listCommandsOf } from '../../sources/linux/wayland/desktops.ts';
import type { Api } from '../api.ts';
import { longJson } from '../load/long-replies.ts';
import { preconditionsOf, writeReply } from '../replies/conditional.ts';
import { keep, WriteHeaders, WrittenProfilePath } from '../schemas/parameters.ts';
import { MINIMAL, tagged } from '../schemas/registry.ts';

const ImportQuery = closed({
  ...importOptions,
  keep,
  dryRun: option(Type.Boolean(), 'Returns the profile without storing it.'),
});

type Result = Static<typeof ImportResult>;

export function importRoute(app: Api, registry: Registry): void {
  app.put(
    '/profiles/:id/import',
    {
      bodyLimit: LIMITS.profileBytes,
      config: {
        forOwnHost: true,
        problems: ['unreadable-file', 'not-a-mode-list', 'no-modes', 'invalid-profile', 'output-id-taken'],
      },
      schema: {
        operationId: 'importProfile',
        tags: ['Registry'],
        summary: 'Make a profile from a file',
        description:
          'The body is an EDID in any usual form, vdd_settings.xml, option.txt, a profile, or the output of xrandr, ' +
          `${listCommandsOf(DESKTOPS)}. It may also be the one field of a multipart form.`,
        consumes: ['application/octet-stream'],
        params: WrittenProfilePath,
        querystring: ImportQuery,
        headers: WriteHeaders,
        body: Type.Unsafe<Buffer | null>({ type: 'string', format: 'binary', description: 'The file.' }),
        response: {
          200: tagged(ImportResult, 'The profile, replaced. A dry run stores nothing and has no ETag.'),
          201: tagged(ImportResult, 'The profile, created.'),
          ...MINIMAL,
        },
      },
    },
    async (request, reply) => {
      const { keep, dryRun, ...query } = request.query;
      const file = request.body ?? Buffer.alloc(0);
      const { profile, source, warnings } = await app.inWorker(importProfile, file, query, request.params);
      const isHost = app.hostOf(request) !== undefined;
      const merge = mergeFor({ isHost, keep }, source === 'profile');
      const result = (replaced: Checked | undefined, merged: Checked): Sliced<Result> => ({
        profile: slicedProfileDocument(merged),
        source,
        warnings: [
          ...warnings,
          ...(isHost ? hostWarnings(merged, profile) : lossWarnings(replaced, merged, 'keep=true')),
        ],
      });
      if (dryRun) {
        const present = registry.snapshot.findProfile(profile.id)?.profile;
        return longJson<Result>(reply, result(present, tryPut(registry, profile, preconditionsOf(request), merge)));
      }
      app.memory.check('put', listsOf(profile));
      const { stored, created, replaced } = await putProfile(registry, profile, preconditionsOf(request), merge);
      return writeReply<Result>(reply, registry.etagOf(stored), result(replaced, stored.profile), created);
    },
  );
}
