import Type, { type Static } from 'typebox';
import { slicedProfileDocument } from '../../profile/document.ts';
import { keepFrom, lossWarnings } from '../../profile/keep.ts';
import { parseLabels } from '../../profile/labels.ts';
import { type Profile as Checked, listsOf } from '../../profile/profile.ts';
import { checkPut, type Merge, putProfile } from '../../registry/edits.ts';
import type { Registry } from '../../registry/registry.ts';
import type { Sliced } from '../../schema/json-pieces.ts';
import { choice, closed, FeatureLevel } from '../../schema/mode.ts';
import { LIMITS, Profile } from '../../schema/profile.ts';
import { DRIVERS } from '../../sources/edid/driver-sizes.ts';
import { SOURCE_KINDS } from '../../sources/import-file.ts';
import type { Api } from '../api.ts';
import { preconditionsOf, writeReply } from '../conditions.ts';
import { longJson } from '../long-replies.ts';
import { keep, label, option, WriteHeaders, WrittenProfilePath } from '../schemas/parameters.ts';
import { MINIMAL, tagged } from '../schemas/registry.ts';
import { READ_FILE } from '../workers/tasks.ts';

const ImportQuery = closed({
  label: option(label, '`key=value`, to put on the profile. Repeatable.'),
  featureLevel: option(FeatureLevel, "The adapters' feature level, which no monitor's file tells. Default: 11_0."),
  driver: option(
    choice('Driver', DRIVERS, 'The vendor of a Windows display driver.'),
    "Adds the sizes that this vendor's Windows driver usually scales to an EDID's native one. An estimate.",
  ),
  keep,
  dryRun: option(Type.Boolean(), 'Returns the profile without storing it.'),
});

const ImportResult = closed(
  {
    profile: Profile,
    source: choice('SourceKind', SOURCE_KINDS, 'The kind of a file, found from its content.'),
    warnings: Type.Array(Type.String(), {
      description: 'Flaws that left the modes readable, and what `keep` would have saved.',
    }),
  },
  { title: 'ImportResult', description: 'The profile that a file gives.' },
);

type ImportResult = Static<typeof ImportResult>;

export function importRoute(scope: Api, registry: Registry): void {
  scope.put(
    '/profiles/:id/import',
    {
      bodyLimit: LIMITS.profileBytes,
      config: { problems: ['unreadable-file', 'not-a-mode-list', 'no-modes', 'invalid-profile', 'output-id-taken'] },
      schema: {
        operationId: 'importProfile',
        tags: ['Registry'],
        summary: 'Make a profile from a file',
        description:
          'The body is an EDID in any usual form, vdd_settings.xml, option.txt, a profile, or the output of xrandr, ' +
          'wlr-randr, swaymsg, hyprctl or kscreen-doctor. It may also be the one field of a multipart form.',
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
      const { label = [], featureLevel, driver, keep, dryRun } = request.query;
      const options = { id: request.params.id, labels: parseLabels(label), featureLevel, driver };
      const { profile, source, warnings } = await scope.inWorker(READ_FILE, request.body ?? Buffer.alloc(0), options);
      const merge: Merge = (replaced) => (keep ? keepFrom(replaced, profile, source === 'profile') : profile);
      const result = (replaced: Checked | undefined, merged: Checked): Sliced<ImportResult> => ({
        profile: slicedProfileDocument(merged),
        source,
        warnings: [...warnings, ...lossWarnings(replaced, merged, 'keep=true')],
      });
      if (dryRun) {
        checkPut(registry, profile, preconditionsOf(request));
        const present = registry.snapshot.findProfile(profile.id)?.profile;
        return longJson<ImportResult>(reply, result(present, merge(present, profile)));
      }
      scope.memory.check('put', listsOf(profile));
      const { stored, created, replaced } = await putProfile(registry, profile, preconditionsOf(request), merge);
      return writeReply<ImportResult>(reply, registry.etagOf(stored), result(replaced, stored.profile), created);
    },
  );
}
