import type { FastifyReply } from 'fastify';
import type { Static } from 'typebox';
import { outputDocument } from '../../profile/document.ts';
import { type PlacedOutput, placeOutputs } from '../../profile/profile.ts';
import { putDesktopMode, putModes } from '../../registry/edits.ts';
import type { Registry } from '../../registry/registry.ts';
import { closed, StoredMode } from '../../schema/mode.ts';
import { LIMITS, StoredModes } from '../../schema/profile.ts';
import type { StoredProfile } from '../../storage/storage.ts';
import type { Api } from '../api.ts';
import { preconditionsOf } from '../preconditions.ts';
import { OutputPath, PreconditionHeaders, WrittenOutputPath } from '../schemas/parameters.ts';
import { OutputDetail, tagged } from '../schemas/registry.ts';

const NewModes = closed(
  { modes: StoredModes },
  {
    title: 'NewModes',
    description: "An output's whole mode list.",
    examples: [{ modes: [{ width: 2560, height: 1440, refreshRate: { numerator: 144, denominator: 1 } }] }],
  },
);

export function outputRoutes(app: Api, registry: Registry): void {
  const tags = ['Registry'];
  const response = { 200: tagged(OutputDetail, 'The output as it is stored.') };
  const write = { tags, params: WrittenOutputPath, headers: PreconditionHeaders, response };

  function detail(stored: StoredProfile, id: string, reply: Pick<FastifyReply, 'header'>): Static<typeof OutputDetail> {
    const placed = placeOutputs(stored.profile).find(({ output }) => output.id === id) as PlacedOutput;
    const { hdr, desktop, desktopSource } = placed;
    const { outputs: _, ...adapter } = placed.adapter;
    const { modes, ...output } = outputDocument(placed.output);
    reply.header('etag', registry.etagOf(stored));
    return { ...output, hdr, profileId: stored.id, adapter, desktop, desktopSource, modes };
  }

  app.get(
    '/outputs/:id',
    {
      config: { problems: ['output-not-found'] },
      schema: {
        operationId: 'getOutput',
        tags,
        summary: 'Read an output',
        description: "The output, its profile's id, its adapter and its desktop.",
        params: OutputPath,
        response,
      },
    },
    ({ params: { id } }, reply) => {
      const { snapshot } = registry;
      return detail(snapshot.profile(snapshot.output(id).profile.id), id, reply);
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
        body: NewModes,
      },
    },
    async (request, reply) => {
      const { id } = request.params;
      return detail(await putModes(registry, id, request.body.modes, preconditionsOf(request)), id, reply);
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
      return detail(await putDesktopMode(registry, id, request.body, preconditionsOf(request)), id, reply);
    },
  );
}
