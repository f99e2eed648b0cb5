import Type, { type Static } from 'typebox';
import {
  Advice,
  AdviceQuery,
  type AdviceRequest,
  type Advised,
  adviseInSteps,
  adviseOutput,
  Target,
} from '../../calls/advise.ts';
import type { Display } from '../../modes/display.ts';
import { LONG_LIST_ROWS } from '../../modes/row-blocks.ts';
import { ordinary } from '../../pacer.ts';
import type { Reason } from '../../problems.ts';
import type { Registry } from '../../registry/registry.ts';
import { faultAt } from '../../schema/faults.ts';
import { LIMITS } from '../../schema/limits.ts';
import { closed } from '../../schema/mode.ts';
import { TARGETS } from '../../targets/targets.ts';
import type { Api } from '../api.ts';
import { FileResponse, sendFile } from '../replies/advice-file.ts';
import { OutputPath } from '../schemas/parameters.ts';

const PROBLEMS: Reason[] = ['output-not-found', 'output-not-available'];
const FILE_PROBLEMS: Reason[] = [
  'wrong-file-kind',
  'unreadable-file',
  'not-a-mode-list',
  'no-modes',
  'invalid-profile',
];

const TargetPath = closed({ ...OutputPath.properties, target: { ...Target, examples: ['idd-options'] } });

const FEW_CLIENTS = 32;

/** A few clients or the catalogue take milliseconds. More, a long list or a file can take seconds, and get a thread. */
function isBrief({ list }: Display, { target, client = [] }: AdviceRequest): boolean {
  return target === undefined && client.length <= FEW_CLIENTS && list.rowCount < LONG_LIST_ROWS;
}

export function adviceRoutes(app: Api, registry: Registry): void {
  async function adviceOn(id: string, request: AdviceRequest): Promise<Advised> {
    const { output, adapter: _adapter, profile: _profile, ...display } = registry.snapshot.output(id);
    return isBrief(display, request)
      ? ordinary.run(adviseInSteps(display, output.name, request))
      : app.inWorker(adviseOutput, display, output.name, request);
  }

  function fileFor({ id, target }: Static<typeof TargetPath>, request: AdviceRequest): Promise<Advised> {
    if (request.target === undefined || request.target === target) return adviceOn(id, { ...request, target });
    throw faultAt('parameters', ['target'], `is ${request.target} but the path has ${target}. Leave it out`);
  }

  const shared = { tags: ['Advice'], querystring: AdviceQuery };

  app.get(
    '/outputs/:id/advice',
    {
      config: { problems: PROBLEMS },
      schema: {
        ...shared,
        operationId: 'getAdvice',
        summary: 'Tell which modes to add',
        description: 'The modes that add most for these clients, and what each client gets now and after.',
        params: OutputPath,
        response: { 200: Advice },
      },
    },
    async ({ params, query }) => (await adviceOn(params.id, query)).advice,
  );

  app.get(
    '/outputs/:id/advice/:target',
    {
      config: { problems: PROBLEMS },
      schema: {
        ...shared,
        operationId: 'getAdviceFile',
        summary: 'Write a file that adds the modes',
        description: "A fresh file for the target, with the new modes and, where it must list them, the output's own.",
        params: TargetPath,
        response: { 200: FileResponse },
      },
    },
    async ({ params, query }, reply) => sendFile(reply, TARGETS[params.target], await fileFor(params, query)),
  );

  app.post(
    '/outputs/:id/advice/:target',
    {
      bodyLimit: LIMITS.profileBytes,
      config: { access: 'read', problems: [...PROBLEMS, ...FILE_PROBLEMS] },
      schema: {
        ...shared,
        operationId: 'mergeAdviceFile',
        summary: "Add the modes to the host's own file",
        description: 'Gives the posted file back with the new modes added and all else kept. Nothing is stored.',
        consumes: ['application/octet-stream'],
        params: TargetPath,
        body: Type.Unsafe<Buffer | null>({ type: 'string', format: 'binary', description: "The host's present file." }),
        response: { 200: FileResponse },
      },
    },
    async ({ params, query, body }, reply) =>
      sendFile(reply, TARGETS[params.target], await fileFor(params, { ...query, posted: body ?? Buffer.alloc(0) })),
  );
}
