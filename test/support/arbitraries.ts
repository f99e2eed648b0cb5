/** Random outputs and requests. Few distinct values make ties; huge ones overflow doubles. */
import fc from 'fast-check';
import { DISPLAY_FORMATS, FEATURE_LEVELS } from '../../src/modes/formats.ts';
import { SCALINGS, SCANLINE_ORDERINGS } from '../../src/modes/mode.ts';

const MAX = 2 ** 32 - 1;
const huge = fc.integer({ min: MAX - 6, max: MAX });
const any = fc.integer({ min: 1, max: MAX });
const small = fc.integer({ min: 1, max: 6 });
const pick = (values) => fc.constantFrom(...values);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const pair = (arbitrary) => fc.tuple(arbitrary, arbitrary);
const common = (text) => pick(text.split(' ').map((each) => each.split(/\D/).map(Number)));

const size = fc.oneof(
  { weight: 3, arbitrary: common('1280x720 1920x1080 1920x1200 2560x1080 7679x4320 7680x4320') },
  pair(small),
  pair(huge),
  pair(any),
);
const rate = fc
  .oneof(
    { weight: 3, arbitrary: common('30/1 60/1 60000/1000 60000/1001 59940/1000 120/1 144/1') },
    pair(small),
    pair(huge),
    pair(any),
  )
  .map(([numerator, denominator]) => ({ numerator, denominator }));
const format = pick([...DISPLAY_FORMATS, 'DXGI_FORMAT_B5G6R5_UNORM', 'DXGI_FORMAT_B8G8R8X8_UNORM']);
const rarely = fc.nat(5).map((n) => n === 5);

export const featureLevel = pick(FEATURE_LEVELS.names);
export const timing = fc.tuple(size, rate).map(([[width, height], refreshRate]) => ({ width, height, refreshRate }));

const variant = fc.record({
  format: maybe(format),
  scanlineOrdering: maybe(pick(SCANLINE_ORDERINGS.names)),
  scaling: maybe(pick(SCALINGS.names)),
  stereo: rarely,
});

export const storedMode = fc.tuple(timing, variant).map(([a, b]) => ({ ...a, ...b }));

export const modeRequest = fc.tuple(storedMode, rarely, rarely).map(([mode, noSize, noRate]) => ({
  ...mode,
  ...(noSize && { width: 0, height: 0 }),
  ...(noRate && { refreshRate: undefined }),
}));

export const modeList = fc.record({
  formats: fc.uniqueArray(format, { minLength: 1, maxLength: 5 }),
  modes: fc.array(storedMode, { minLength: 1, maxLength: 40, size: 'max' }),
});

export const outputSettings = fc.record({
  desktopMode: maybe(storedMode),
  stereoEnabled: rarely.map((off) => !off),
  hdr: maybe(fc.boolean()),
});

export const adapterSettings = fc.record({
  featureLevel,
  scanOutFormats: maybe(fc.subarray([...DISPLAY_FORMATS], { minLength: 2 })),
});

export const sizeLimit = maybe(pick([3, 1080, 1920, 4320, MAX - 3]));
/** What only the policies beyond Windows see of an output. */
export const encoderSettings = fc.oneof(
  fc.constant({}),
  fc.record({ maxWidth: sizeLimit, maxHeight: sizeLimit, createsModes: fc.boolean() }),
);
export const device = maybe(featureLevel);

/** The options of the policies beyond Windows. */
export const rankedOptions = fc.record({
  maxWidth: sizeLimit,
  maxHeight: fc.oneof(fc.constant(undefined), sizeLimit),
  align: maybe(pick([1, 2, 16])),
  rotate: maybe(fc.boolean()),
  hdr: maybe(pick(['require', 'prefer', 'off'])),
});
