import Type from 'typebox';
import { profileDocument } from '../../profile/document.ts';
import { parseLabels } from '../../profile/labels.ts';
import { checkPut, putProfile } from '../../registry/edits.ts';
import type { Registry } from '../../registry/registry.ts';
import { choice, closed, FeatureLevel } from '../../schema/mode.ts';
import { LIMITS, Profile } from '../../schema/profile.ts';
import { importFile, SOURCE_KINDS } from '../../sources/import-file.ts';
import type { Api } from '../api.ts';
import { takeRawBodies } from '../input.ts';
import { preconditionsOf } from '../preconditions.ts';
import { label, option, PreconditionHeaders, WrittenProfilePath } from '../schemas/parameters.ts';
import { tagged } from '../schemas/registry.ts';

const ImportQuery = closed({
  label: option(label, '`key=value`, to put on the profile. Repeatable.'),
  featureLevel: option(FeatureLevel, "The adapters' feature level, which no monitor's file tells. Default: 11_0."),
  dryRun: option(Type.Boolean(), 'Returns the profile without storing it.'),
});

const ImportResult = closed(
  {
    profile: Profile,
    source: choice('SourceKind', SOURCE_KINDS, 'The kind of a file, found from its content.'),
    warnings: Type.Array(Type.String(), { description: 'Flaws that left the modes readable.' }),
  },
  { title: 'ImportResult', description: 'The profile that a file gives.' },
);

export function importRoutes(scope: Api, registry: Registry): void {
  takeRawBodies(scope);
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
          "The body is an EDID in any usual form, vdd_settings.xml, option.txt, xrandr's output or a profile.",
        consumes: ['application/octet-stream'],
        params: WrittenProfilePath,
        querystring: ImportQuery,
        headers: PreconditionHeaders,
        body: Type.Unsafe<Buffer | null>({ type: 'string', format: 'binary', description: 'The file.' }),
        response: {
          200: tagged(ImportResult, 'The profile, replaced. A dry run stores nothing and has no ETag.'),
          201: tagged(ImportResult, 'The profile, created.'),
        },
      },
    },
    async (request, reply) => {
      const { label = [], featureLevel, dryRun } = request.query;
      const options = { id: request.params.id, labels: parseLabels(label), featureLevel };
      const { profile, source, warnings } = importFile(request.body ?? Buffer.alloc(0), options);
      if (dryRun) {
        checkPut(registry, profile, preconditionsOf(request));
      } else {
        const { stored, created } = await putProfile(registry, profile, preconditionsOf(request));
        reply.code(created ? 201 : 200).header('etag', registry.etagOf(stored));
      }
      return { profile: profileDocument(profile), source, warnings };
    },
  );
}
