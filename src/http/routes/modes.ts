import Type, { type Static } from 'typebox';
import { formatSupport } from '../../directx/format-support.ts';
import {
  ALL_ENUM_MODES,
  ENUM_MODES,
  getDisplayModeList,
  type Listing,
  modesOf,
} from '../../directx/get-display-mode-list.ts';
import type { Display } from '../../modes/display.ts';
import type { NameIn } from '../../modes/enumeration.ts';
import { legacyMode } from '../../modes/mode.ts';
import { slicesOf } from '../../modes/slices.ts';
import { quote } from '../../problems.ts';
import type { Registry } from '../../registry/registry.ts';
import { faultAt } from '../../schema/faults.ts';
import { eachMapped, SlicedArray } from '../../schema/json-pieces.ts';
import { closed, FeatureLevel, Format, LegacyMode, Mode, uint } from '../../schema/mode.ts';
import { nameAmong, wholeNumber } from '../../schema/spellings.ts';
import type { Api } from '../api.ts';
import { longJson } from '../long-replies.ts';
import { OutputPath, option } from '../schemas/parameters.ts';

const ListQuery = closed({
  format: option(Format, "Lists modes of exactly this format. Default: the desktop's."),
  flags: option(
    Type.String(),
    'DXGI_ENUM_MODES, as a number or comma-separated names. INTERLACED (1) and SCALING (2) add interlaced and ' +
      'stretched modes. STEREO (4) adds stereo modes if stereo is enabled, DISABLED_STEREO (8) if it is switched off.',
    'INTERLACED,SCALING',
  ),
  countOnly: option(Type.Boolean(), 'Returns `count` alone, as the first of the two native calls does.'),
  capacity: option(uint(''), "The size of the caller's buffer. A longer list gives DXGI_ERROR_MORE_DATA."),
});

export type ListQuery = Static<typeof ListQuery>;

const LISTS = [
  { path: '/outputs/:id/modes', call: 'GetDisplayModeList1', title: 'ModeList', mode: Mode },
  { path: '/outputs/:id/legacy/modes', call: 'GetDisplayModeList', title: 'LegacyModeList', mode: LegacyMode },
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

const flagNamed = nameAmong(ENUM_MODES.names, ENUM_MODES.prefix);

function parseFlags(text = ''): number {
  let flags = 0;
  for (const part of text.match(/[^,|\s]+/g) ?? []) {
    const name = flagNamed(part) as NameIn<typeof ENUM_MODES>;
    const bits = ENUM_MODES.names.includes(name) ? ENUM_MODES.numberOf(name) : wholeNumber(part);
    if (typeof bits !== 'number' || bits > ALL_ENUM_MODES) {
      const mend = `Give a number from 0 to ${ALL_ENUM_MODES}, or some of ${ENUM_MODES.names.join(', ')}`;
      throw faultAt('parameters', ['flags'], `has ${quote(part)}. ${mend}`);
    }
    flags |= bits;
  }
  return flags;
}

export function listingFor(display: Display, { format, flags, countOnly, capacity }: ListQuery): Listing {
  // The first native call passes no buffer, so there is none to overflow.
  return getDisplayModeList(display, { format, flags: parseFlags(flags), capacity: countOnly ? undefined : capacity });
}

export function modeRoutes(app: Api, registry: Registry): void {
  for (const { path, call, title, mode } of LISTS) {
    const List = closed(
      {
        count: uint('How many modes the list has.'),
        modes: Type.Optional(Type.Array(mode, { description: 'Left out with `countOnly`.' })),
      },
      { title, description: 'Modes by ascending width, height and rate.' },
    );
    const withStereo = mode === Mode;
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
        const listing = listingFor(registry.snapshot.output(params.id), query);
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
