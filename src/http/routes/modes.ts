import Type, { type Static } from 'typebox';
import { LegacyModeListReply, ListQuery, listModes, ModeListReply } from '../../calls/list-modes.ts';
import { option } from '../../calls/parameters.ts';
import { formatSupport } from '../../directx/format-support.ts';
import { modesOf } from '../../directx/get-display-mode-list.ts';
import { legacyMode } from '../../modes/mode.ts';
import { slicesOf } from '../../modes/mode-list.ts';
import type { Registry } from '../../registry/registry.ts';
import { eachMapped, SlicedArray } from '../../schema/json-pieces.ts';
import { closed, FeatureLevel, Format, uint } from '../../schema/mode.ts';
import type { Api } from '../api.ts';
import { longJson } from '../load/long-replies.ts';
import { OutputPath } from '../schemas/parameters.ts';

const LISTS = [
  { path: '/outputs/:id/modes', call: 'GetDisplayModeList1', List: ModeListReply, withStereo: true },
  { path: '/outputs/:id/legacy/modes', call: 'GetDisplayModeList', List: LegacyModeListReply, withStereo: false },
];

const FormatSupport = closed(
  {
    format: Format,
    modeCount: uint('How many modes the output has in it, whatever the flags.'),
    scanOut: Type.Boolean({ description: 'Whether a match with this device can return it.' }),
    bitbltModel: Type.Boolean({ description: 'Whether the feature level allows it for bitblt-model swap chains.' }),
    flipModel: Type.Boolean({ description: 'Whether the feature level allows it for flip-model swap chains.' }),
  },
  { title: 'FormatSupport', description: 'What a device can do with one format on an output.' },
);

export function modeRoutes(app: Api, registry: Registry): void {
  for (const { path, call, List, withStereo } of LISTS) {
    app.get(
      path,
      {
        config: { problems: ['output-not-found', 'output-not-available', 'more-data'] },
        schema: {
          operationId: withStereo ? 'listModes' : 'listLegacyModes',
          tags: ['Modes'],
          summary: call,
          description: `The output's modes in one format${withStereo ? '' : ', with stereo ones unmarked'}.`,
          params: OutputPath,
          querystring: ListQuery,
          response: { 200: List },
        },
      },
      ({ params, query }, reply) => {
        const listing = listModes(registry.snapshot.output(params.id), query);
        if (query.countOnly) return { count: listing.count };
        const slices = eachMapped(slicesOf(listing.list), (list) => {
          const modes = modesOf({ ...listing, list });
          return withStereo ? modes : modes.map(legacyMode);
        });
        return longJson<Static<typeof List>>(reply, { count: listing.count, modes: new SlicedArray(slices) });
      },
    );
  }

  app.get(
    '/outputs/:id/formats',
    {
      config: { problems: ['output-not-found', 'output-not-available', 'device-unsupported'] },
      schema: {
        operationId: 'listFormats',
        tags: ['Modes'],
        summary: 'List formats',
        description: 'The seven display formats, and any other that the output has.',
        params: OutputPath,
        querystring: closed({ device: option(FeatureLevel, "A device's feature level. Default: the adapter's.") }),
        response: {
          200: closed(
            { formats: Type.Array(FormatSupport, { description: 'In the order of their SDK numbers.' }) },
            { title: 'FormatList', description: "An output's formats." },
          ),
        },
      },
    },
    ({ params, query }) => ({ formats: formatSupport(registry.snapshot.output(params.id), query.device) }),
  );
}
