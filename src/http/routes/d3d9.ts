import Type, { type Static } from 'typebox';
import { d3d9FormatsOf } from '../../directx/d3d9-adapter.ts';
import { adapterModes, enumAdapterModes, getAdapterModeCount } from '../../directx/enum-adapter-modes.ts';
import type { D3d9Format as D3d9FormatName } from '../../modes/d3d9-formats.ts';
import type { Reason } from '../../problems.ts';
import { d3d9Adapters, type Output } from '../../profile/profile.ts';
import type { Registry } from '../../registry/registry.ts';
import { inSlices } from '../../schema/json-pieces.ts';
import { closed, D3d9DisplayFormat, D3d9Format, uint } from '../../schema/mode.ts';
import { OutputId, outputMembers } from '../../schema/profile.ts';
import type { Api } from '../api.ts';
import { longJson } from '../load/long-replies.ts';
import { ProfilePath } from '../schemas/parameters.ts';

const ordinal = (description: string): Type.TUnsafe<number> =>
  Type.Unsafe<number>({ ...uint(description), examples: [0] });

const AdapterPath = closed({
  ...ProfilePath.properties,
  adapter: ordinal("The adapter's ordinal. 0 is the primary output."),
});
const ModePath = closed({ ...AdapterPath.properties, index: ordinal("The mode's index, from 0.") });

const FormatQuery = closed({
  format: Type.Unsafe<D3d9FormatName>({ ...D3d9Format, examples: ['D3DFMT_X8R8G8B8'] }),
});

const D3d9Mode = closed(
  {
    width: uint('In pixels.'),
    height: uint('In pixels.'),
    refreshRate: uint('In whole hertz. 59.94 reads 59.'),
    format: D3d9DisplayFormat,
  },
  { title: 'D3d9Mode', description: 'D3DDISPLAYMODE, in the version of the format that the output has.' },
);

const D3d9Adapter = closed(
  {
    adapter: uint('The ordinal.'),
    outputId: OutputId,
    name: outputMembers.name,
    formats: Type.Array(D3d9DisplayFormat, { description: 'The formats that it has.' }),
  },
  { title: 'D3d9Adapter', description: 'What Direct3D 9 calls an adapter: an output on the desktop.' },
);

const D3d9AdapterList = closed(
  { count: uint('GetAdapterCount.'), adapters: Type.Array(D3d9Adapter, { description: 'By ordinal.' }) },
  { title: 'D3d9AdapterList', description: "A profile's Direct3D 9 adapters." },
);

const count = uint('How many modes there are.');
const D3d9ModeCount = closed({ count }, { title: 'D3d9ModeCount', description: 'The result of GetAdapterModeCount.' });
const D3d9ModeList = closed(
  { count, modes: Type.Array(D3d9Mode, { description: 'By ascending width, height and rate.' }) },
  { title: 'D3d9ModeList', description: 'The progressive mono modes, without repeats.' },
);

const LIST_PROBLEMS: Reason[] = ['adapter-out-of-range', 'd3d9-format-not-available', 'd3d9-output-not-available'];

function config(...problems: Reason[]): { malformed: Reason; problems: Reason[] } {
  return { malformed: 'invalid-d3d9-request', problems: ['profile-not-found', ...problems] };
}

export function d3d9Routes(app: Api, registry: Registry): void {
  const adaptersOf = (id: string): Output[] => d3d9Adapters(registry.snapshot.profile(id).profile);
  const tags = ['D3D9'];

  app.get(
    '/profiles/:id/d3d9/adapters',
    {
      config: config(),
      schema: {
        operationId: 'listD3d9Adapters',
        tags,
        summary: 'List adapters',
        description: 'The outputs on the desktop, the primary one first.',
        params: ProfilePath,
        response: { 200: D3d9AdapterList },
      },
    },
    ({ params }) => {
      const adapters = adaptersOf(params.id).map((output, adapter) => {
        return { adapter, outputId: output.id, name: output.name, formats: [...d3d9FormatsOf(output)] };
      });
      return { count: adapters.length, adapters };
    },
  );

  app.get(
    '/profiles/:id/d3d9/adapters/:adapter/modes/:index',
    {
      config: config(...LIST_PROBLEMS, 'mode-out-of-range'),
      schema: {
        operationId: 'getD3d9Mode',
        tags,
        summary: 'EnumAdapterModes',
        description: 'One mode by its index. Alpha in the format is ignored, and 555 equals 565.',
        params: ModePath,
        querystring: FormatQuery,
        response: { 200: D3d9Mode },
      },
    },
    ({ params, query }) => enumAdapterModes(adaptersOf(params.id), params.adapter, query.format, params.index),
  );

  app.get(
    '/profiles/:id/d3d9/adapters/:adapter/mode-count',
    {
      config: config(),
      schema: {
        operationId: 'countD3d9Modes',
        tags,
        summary: 'GetAdapterModeCount',
        description: 'How many modes there are in a format: 0 for an adapter or a format that the profile lacks.',
        params: AdapterPath,
        querystring: FormatQuery,
        response: { 200: D3d9ModeCount },
      },
    },
    ({ params, query }) => ({ count: getAdapterModeCount(adaptersOf(params.id), params.adapter, query.format) }),
  );

  app.get(
    '/profiles/:id/d3d9/adapters/:adapter/modes',
    {
      config: config(...LIST_PROBLEMS),
      schema: {
        operationId: 'listD3d9Modes',
        tags,
        summary: 'List modes',
        description: 'All that a loop over EnumAdapterModes returns.',
        params: AdapterPath,
        querystring: FormatQuery,
        response: { 200: D3d9ModeList },
      },
    },
    ({ params, query }, reply) => {
      const modes = adapterModes(adaptersOf(params.id), params.adapter, query.format);
      return longJson<Static<typeof D3d9ModeList>>(reply, { count: modes.length, modes: inSlices(modes) });
    },
  );
}
