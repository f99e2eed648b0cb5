/** The schemas of modes. A schema with a `title` becomes a named component of the OpenAPI document. */
import Type, { type Static, type TObject, type TProperties, type TSchemaOptions, type TUnsafe } from 'typebox';
import { D3D9_DISPLAY_FORMATS, D3D9_FORMATS } from '../modes/d3d9-formats.ts';
import { FORMATS } from '../modes/dxgi-formats.ts';
import { FEATURE_LEVELS } from '../modes/formats.ts';
import { SCALINGS, SCANLINE_ORDERINGS } from '../modes/mode.ts';
import { UINT_MAX } from '../modes/rate.ts';

/** An object in which an unknown member is an error. */
export function closed<Properties extends TProperties>(
  properties: Properties,
  options: TSchemaOptions = {},
): TObject<Properties> {
  return Type.Object(properties, { ...options, additionalProperties: false });
}

export function choice<Name extends string>(title: string, names: readonly Name[], description: string): TUnsafe<Name> {
  // As a parameter a schema gives up its `description`, so the component's own is kept beside it.
  return Type.Unsafe<Name>({ type: 'string', enum: [...names], title, description, 'x-description': description });
}

export function uint(description: string, minimum = 0): Type.TInteger {
  return Type.Integer({ format: 'int64', minimum, maximum: UINT_MAX, description });
}

export const Format = choice('Format', FORMATS.names, 'DXGI_FORMAT.');
export const ScanlineOrdering = choice('ScanlineOrdering', SCANLINE_ORDERINGS.names, 'DXGI_MODE_SCANLINE_ORDER.');
export const Scaling = choice('Scaling', SCALINGS.names, 'DXGI_MODE_SCALING.');
export const FeatureLevel = choice('FeatureLevel', FEATURE_LEVELS.names, 'D3D_FEATURE_LEVEL.');
export const D3d9Format = choice('D3d9Format', D3D9_FORMATS.names, 'D3DFORMAT.');
export const D3d9DisplayFormat = choice(
  'D3d9DisplayFormat',
  D3D9_DISPLAY_FORMATS,
  'A D3DFORMAT that a display can have.',
);

export const Rate = closed(
  { numerator: uint('The top of the fraction.'), denominator: uint('The bottom of the fraction.') },
  {
    title: 'Rate',
    description: 'DXGI_RATIONAL: a refresh rate in hertz, kept unreduced. An interlaced mode states its field rate.',
    examples: [{ numerator: 60000, denominator: 1001 }],
  },
);

const legacyMembers = {
  width: uint('In pixels.'),
  height: uint('In pixels.'),
  refreshRate: Rate,
  format: Format,
  scanlineOrdering: ScanlineOrdering,
  scaling: Scaling,
};
export const Stereo = Type.Boolean({ description: 'Whether the mode is stereoscopic.' });

export const LegacyMode = closed(legacyMembers, { title: 'LegacyMode', description: 'DXGI_MODE_DESC.' });
export const Mode = closed({ ...legacyMembers, stereo: Stereo }, { title: 'Mode', description: 'DXGI_MODE_DESC1.' });

const UNSPECIFIED = 'A member that is left out, 0, UNKNOWN or UNSPECIFIED states no preference.';
const fullHd = { width: 1920, height: 1080, refreshRate: { numerator: 60, denominator: 1 } };
const requestExamples = [{ ...fullHd, format: 'DXGI_FORMAT_R8G8B8A8_UNORM' }];

export const LegacyModeRequest = closed(Type.Partial(LegacyMode).properties, {
  title: 'LegacyModeRequest',
  description: `The DXGI_MODE_DESC to match. ${UNSPECIFIED}`,
  examples: requestExamples,
});

export const ModeRequest = closed(Type.Partial(Mode).properties, {
  title: 'ModeRequest',
  description: `The DXGI_MODE_DESC1 to match. ${UNSPECIFIED}`,
  examples: requestExamples,
});

/** A size and a rate are required, and above 0. */
export const timedMembers = {
  ...ModeRequest.properties,
  width: uint('In pixels.', 1),
  height: uint('In pixels.', 1),
  refreshRate: Rate,
};

export const StoredMode = closed(timedMembers, {
  title: 'StoredMode',
  description:
    'A mode in a profile: progressive, unscaled and mono unless it says otherwise. With no format, a listed mode ' +
    "exists in each of the output's formats, and a desktop mode is B8G8R8A8_UNORM or else the output's first format.",
  examples: [fullHd],
});

export type StoredModeInput = Static<typeof StoredMode>;
