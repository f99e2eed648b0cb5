/** Builds small EDIDs, byte by byte as the standards lay them out. */

export function littleEndian(value, length) {
  return Array.from({ length }, (_, index) => Math.floor(value / 256 ** index) % 256);
}

/** Pads to 128 bytes and sets the checksum. */
export function block(bytes) {
  const whole = Buffer.alloc(128);
  whole.set(bytes);
  whole[127] = -whole.reduce((sum, byte) => sum + byte) & 0xff;
  return whole;
}

/** For an interlaced timing, `height` and `blankHeight` are those of one field. */
export function detailed(clockKhz, width, blankWidth, height, blankHeight, interlaced = false) {
  const axis = (active, blank) => [active & 0xff, blank & 0xff, ((active >> 8) << 4) | (blank >> 8)];
  const timing = [...littleEndian(clockKhz / 10, 2), ...axis(width, blankWidth), ...axis(height, blankHeight)];
  return [...timing, ...Array(9).fill(0), interlaced ? 0x9e : 0x1e];
}

/** CTA-861's 1920x1080 at 60 Hz: 148.5 MHz over 2200 x 1125. */
export const FULL_HD = detailed(148_500, 1920, 280, 1080, 45);

export function displayDescriptor(tag, data) {
  return [0, 0, 0, tag, 0, ...data, ...Array(13 - data.length).fill(0)];
}

export function edid({
  revision = 4,
  input = 0xa0,
  established = [],
  standard = [],
  descriptors = [FULL_HD],
  extensions = [],
  announced = extensions.length,
} = {}) {
  const base = Buffer.alloc(127);
  base.write('00ffffffffffff00', 'hex');
  base.set([1, revision, input], 18);
  base.set(established, 35);
  base.fill(1, 38, 54).set(standard, 38);
  base.set(descriptors.flat(), 54);
  base[126] = announced;
  return Buffer.concat([block(base), ...extensions]);
}

export function ctaData(tag, payload) {
  return [(tag << 5) | payload.length, ...payload];
}

export function cta(dataBlocks, descriptors = []) {
  const data = dataBlocks.flat();
  return block([0x02, 3, 4 + data.length, 0, ...data, ...descriptors.flat()]);
}

/** `video` starts at the byte of 3D flags. */
export function hdmiData(video, latencies = []) {
  const present = 0x20 | { 0: 0, 2: 0x80, 4: 0xc0 }[latencies.length];
  return ctaData(3, [0x03, 0x0c, 0x00, 0x10, 0x00, 0, 0, present, ...latencies, ...video]);
}

export function displayId(tag, flags, payload) {
  return block([0x70, tag < 0x20 ? 0x13 : 0x20, 3 + payload.length, 0, 0, tag, flags, payload.length, ...payload]);
}

/** DisplayID's types I and VII, whose clocks count in 10 kHz and in 1 kHz. */
export function twentyByteTiming(clock, width, blankWidth, height, blankHeight, options = 0) {
  const words = [width, blankWidth, 1, 1, height, blankHeight, 1, 1].flatMap((value) => littleEndian(value - 1, 2));
  return [...littleEndian(clock - 1, 3), options, ...words];
}
