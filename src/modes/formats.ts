/** Which formats a display can show, by feature level. */
import type { Format } from './dxgi-formats.ts';
import { enumeration, type NameIn } from './enumeration.ts';

export const FEATURE_LEVELS = enumeration('D3D_FEATURE_LEVEL_', {
  '9_1': 0x9100,
  '9_2': 0x9200,
  '9_3': 0x9300,
  '10_0': 0xa000,
  '10_1': 0xa100,
  '11_0': 0xb000,
  '11_1': 0xb100,
  '12_0': 0xc000,
  '12_1': 0xc100,
  '12_2': 0xc200,
});

export type FeatureLevel = NameIn<typeof FEATURE_LEVELS>;

export function reaches(level: FeatureLevel, needed: FeatureLevel): boolean {
  return FEATURE_LEVELS.numberOf(level) >= FEATURE_LEVELS.numberOf(needed);
}

interface DisplayFormat {
  readonly format: Format;
  /** The lowest level at which the format is valid for display modes and bitblt swap chains. */
  readonly from: FeatureLevel;
  readonly flipModel: boolean;
}

/** The only formats that are ever scanned out, in the order of their SDK numbers. */
const DISPLAY_FORMAT_TABLE: readonly DisplayFormat[] = [
  { format: 'DXGI_FORMAT_R16G16B16A16_FLOAT', from: 'D3D_FEATURE_LEVEL_10_0', flipModel: true },
  { format: 'DXGI_FORMAT_R10G10B10A2_UNORM', from: 'D3D_FEATURE_LEVEL_10_0', flipModel: false },
  { format: 'DXGI_FORMAT_R8G8B8A8_UNORM', from: 'D3D_FEATURE_LEVEL_9_1', flipModel: true },
  { format: 'DXGI_FORMAT_R8G8B8A8_UNORM_SRGB', from: 'D3D_FEATURE_LEVEL_9_1', flipModel: false },
  { format: 'DXGI_FORMAT_B8G8R8A8_UNORM', from: 'D3D_FEATURE_LEVEL_9_1', flipModel: true },
  { format: 'DXGI_FORMAT_R10G10B10_XR_BIAS_A2_UNORM', from: 'D3D_FEATURE_LEVEL_11_0', flipModel: false },
  { format: 'DXGI_FORMAT_B8G8R8A8_UNORM_SRGB', from: 'D3D_FEATURE_LEVEL_9_1', flipModel: false },
];

export const DISPLAY_FORMATS: readonly Format[] = DISPLAY_FORMAT_TABLE.map(({ format }) => format);

/** The 8-bit formats that every output has unless its profile says otherwise. */
export const SDR_FORMATS: readonly Format[] = [
  'DXGI_FORMAT_R8G8B8A8_UNORM',
  'DXGI_FORMAT_R8G8B8A8_UNORM_SRGB',
  'DXGI_FORMAT_B8G8R8A8_UNORM',
  'DXGI_FORMAT_B8G8R8A8_UNORM_SRGB',
];

/** What an HDR output has besides. */
export const HDR_FORMATS: readonly Format[] = ['DXGI_FORMAT_R10G10B10A2_UNORM', 'DXGI_FORMAT_R16G16B16A16_FLOAT'];

const SRGB_TWINS = new Map<Format, Format>([
  ['DXGI_FORMAT_R8G8B8A8_UNORM', 'DXGI_FORMAT_R8G8B8A8_UNORM_SRGB'],
  ['DXGI_FORMAT_R8G8B8A8_UNORM_SRGB', 'DXGI_FORMAT_R8G8B8A8_UNORM'],
  ['DXGI_FORMAT_B8G8R8A8_UNORM', 'DXGI_FORMAT_B8G8R8A8_UNORM_SRGB'],
  ['DXGI_FORMAT_B8G8R8A8_UNORM_SRGB', 'DXGI_FORMAT_B8G8R8A8_UNORM'],
]);

/** A display format's counterpart with or without sRGB; the format itself where it has none. */
export function srgbTwin(format: Format): Format {
  return SRGB_TWINS.get(format) ?? format;
}

/** A set of display formats: bit n stands for `DISPLAY_FORMATS[n]`. */
export type FormatBits = number;

/** 0 for a format that is no display format. */
export function formatBit(format: Format): FormatBits {
  const index = DISPLAY_FORMATS.indexOf(format);
  return index < 0 ? 0 : 1 << index;
}

export function formatBits(formats: readonly Format[]): FormatBits {
  return formats.reduce((bits, format) => bits | formatBit(format), 0);
}

function bitsWhere(test: (entry: DisplayFormat) => boolean): FormatBits {
  return formatBits(DISPLAY_FORMAT_TABLE.filter(test).map(({ format }) => format));
}

export const FLIP_MODEL_FORMATS: FormatBits = bitsWhere(({ flipModel }) => flipModel);

const FORMATS_BY_LEVEL = new Map(
  FEATURE_LEVELS.names.map((level) => [level, bitsWhere(({ from }) => reaches(level, from))]),
);

export function formatsAtLevel(level: FeatureLevel): FormatBits {
  return FORMATS_BY_LEVEL.get(level) as FormatBits;
}
