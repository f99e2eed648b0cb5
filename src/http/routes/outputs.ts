import type { Static } from 'typebox';
import type { Format } from '../../modes/dxgi-formats.ts';
import type { ModeList } from '../../modes/mode-list.ts';
import { slicedOutputDocument } from '../../profile/document.ts';
import { type PlacedOutput, placeOutputs } from '../../profile/profile.ts';
import { patchStoredOutput, putDesktopMode, putModes } from '../../registry/output-edits.ts';
import type { Registry } from '../../registry/registry.ts';
import type { Sliced } from '../../schema/json-pieces.ts';
import { LIMITS } from '../../schema/limits.ts';
import { StoredMode } from '../../schema/mode.ts';
import { OutputPatch } from '../../schema/patch.ts';
import { NewModes } from '../../schema/profile.ts';
import type { StoredProfile } from '../../storage/change.ts';
import type { Api } from '../api.ts';
import { asBytes } from '../input/parsers.ts';
import { readJsonUpload } from '../load/uploads.ts';
import { listInBody } from '../load/workers/tasks.ts';
import { preconditionsOf, readReply, writeReply } from '../replies/conditional.ts';
import { OutputPath, PATCH_MEDIA_TYPES, ReadHeaders, WriteHeaders, WrittenOutputPath } from '../schemas/parameters.ts';
import { MINIMAL, OutputDetail, OutputSummary, outputSummary, tagged, UNCHANGED } from '../schemas/registry.ts';

type Detail = Static<typeof OutputDetail>;

const tags = ['Registry'];
const asStored = { 200: tagged(OutputDetail, 'The output as it is stored.') };
const write = { tags, params: WrittenOutputPath, headers: WriteHeaders, response: { ...asStored, ...MINIMAL } };

function placedIn({ profile }: StoredProfile, id: string): PlacedOutput {
  return placeOutputs(profile).find((placed) => placed.id === id) as PlacedOutput;
}

function detail(placed: PlacedOutput): Sliced<Detail> {
  const { hdr, profile, desktop, desktopSource } = placed;
  const { outputs: _, ...adapter } = placed.adapter;
  const { modes, ...output } = slicedOutputDocument(placed.output);
  return { ...output, hdr, profileId: profile.id, adapter, desktop, desktopSource, modes };
}

export function outputRoutes(app: Api, registry: Registry): void {
  app.get(
    '/outputs/:id',
    {
      config: { problems: ['output-not-found', 'precondition-failed'] },
      schema: {
        operationId: 'getOutput',
        tags,
        summary: 'Read an output',
        description: "The output, its profile's id, its adapter and its desktop.",
        params: OutputPath,
        headers: ReadHeaders,
        response: { ...asStored, ...UNCHANGED },
      },
    },
    ({ params }, reply) => {
      const placed = registry.snapshot.output(params.id);
      return readReply<Detail>(reply, registry.etagOf(registry.snapshot.profile(placed.profile.id)), detail(placed));
    },
  );

  app.patch(
    '/outputs/:id',
    {
      config: { problems: ['output-not-found'] },
      schema: {
        ...write,
        operationId: 'patchOutput',
        summary: 'Change an output',
        description:
          'Its name, whether it is available, whether it shows HDR or creates modes, its limits, or its desktop mode.',
        consumes: PATCH_MEDIA_TYPES,
        body: OutputPatch,
        response: { 200: tagged(OutputSummary, 'The output, changed.'), ...MINIMAL },
      },
    },
    async (request, reply) => {
      const { id } = request.params;
      const stored = await patchStoredOutput(registry, id, request.body, preconditionsOf(request));
      const summary = outputSummary(placedIn(stored, id), registry.snapshot.leases);
      return writeReply<typeof summary>(reply, registry.etagOf(stored), summary);
    },
  );

  app.put(
    '/outputs/:id/desktop-mode',
    {
      config: { problems: ['output-not-found'] },
      schema: {
        ...write,
        operationId: 'putDesktopMode',
        summary: "Replace an output's desktop mode",
        description: 'The mode need not be on the list. The rest of the profile stays.',
        body: StoredMode,
      },
    },
    async (request, reply) => {
      const { id } = request.params;
      const stored = await putDesktopMode(registry, id, request.body, preconditionsOf(request));
      return writeReply<Detail>(reply, registry.etagOf(stored), detail(placedIn(stored, id)));
    },
  );

  app.put(
    '/outputs/:id/modes',
    {
      bodyLimit: LIMITS.profileBytes,
      config: { problems: ['invalid-profile', 'output-not-found'] },
      schema: {
        ...write,
        operationId: 'putModes',
        summary: "Replace an output's modes",
        description: 'As after a driver update. The rest of the profile stays.',
        body: asBytes(NewModes),
      },
    },
    async (request, reply) => {
      const { id } = request.params;
      async function listIn(formats: readonly Format[]): Promise<ModeList> {
        const list = await readJsonUpload(request, listInBody, formats);
        app.memory.check('put', [list]);
        return list;
      }
      const stored = await putModes(registry, id, listIn, preconditionsOf(request));
      return writeReply<Detail>(reply, registry.etagOf(stored), detail(placedIn(stored, id)));
    },
  );
}
