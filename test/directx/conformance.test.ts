/** What Wine's conformance suite holds true of real Windows, on every example output. */
import { describe, expect, it } from 'vitest';
import { exampleProfiles } from '../../src/cli/server/examples.ts';
import { getDisplayModeList } from '../../src/directx/get-display-mode-list.ts';
import { modeToMatch } from '../../src/modes/mode.ts';
import { placeOutputs } from '../../src/profile/profile.ts';
import { closestMatch } from '../../src/streaming/closest-match.ts';
import { listed, reasonOf } from '../support/modes.ts';
import { timingOrder } from '../support/plain-list.ts';

const format = 'DXGI_FORMAT_R8G8B8A8_UNORM';
const outputs = exampleProfiles().flatMap(placeOutputs);

it('labels every example and names its source', () => {
  expect(exampleProfiles().length).toBeGreaterThanOrEqual(6);
  for (const { labels } of exampleProfiles())
    expect(labels).toMatchObject({ example: 'true', source: expect.any(String) });
});

describe.each(outputs.map((placed) => [placed.output.id, placed]))('%s', (_id, output) => {
  const list = (flags) => listed(getDisplayModeList(output, { format, flags }));
  const match = (given, options = {}) => closestMatch(output, modeToMatch(given), options).mode;
  const distance = (a, b) => Math.abs(a.width * a.height - b.width * b.height);
  const modes = list(2);

  it('has sorted lists, of which the SCALING one is no shorter', () => {
    expect(list(0).length).toBeGreaterThan(0);
    expect(modes.length).toBeGreaterThanOrEqual(list(0).length);
    for (const flags of [0, 2, 15]) expect(list(flags)).toEqual(list(flags).toSorted(timingOrder));
  });

  it('matches each mode to itself, scaling aside', () => {
    for (const mode of modes) expect({ ...match(mode), scaling: mode.scaling }).toEqual(mode);
  });

  it('matches each mode with its size or its rate zeroed', () => {
    for (const mode of modes) {
      for (const zeroed of [{ width: 0, height: 0 }, { refreshRate: { numerator: 0, denominator: 0 } }]) {
        const { width, height, refreshRate } = match({ ...mode, ...zeroed });
        expect(Math.min(width, height, refreshRate.numerator, refreshRate.denominator)).toBeGreaterThan(0);
      }
    }
  });

  it('finds each size, or one as near in pixels, from a pixel more or less each way', () => {
    for (const { width, height } of modes) {
      for (const off of [-1, 1]) {
        const asked = { width: width + off, height: height + off, format };
        expect(distance(match(asked), asked)).toBeLessThanOrEqual(distance({ width, height }, asked));
      }
    }
  });

  it('finds the smallest size for 10x10', () => {
    const found = match({ width: 10, height: 10, format });
    expect(found.width * found.height).toBe(Math.min(...modes.map(({ width, height }) => width * height)));
  });

  if (list(3).length === modes.length) {
    it('finds each size in either field order, having no interlaced mode', () => {
      for (const { width, height } of modes) {
        for (const field of ['UPPER', 'LOWER']) {
          const scanlineOrdering = `DXGI_MODE_SCANLINE_ORDER_${field}_FIELD_FIRST`;
          expect(match({ width, height, format, scanlineOrdering })).toMatchObject({ width, height });
        }
      }
    });
  }

  it('refuses an empty request without a device, and answers it with one', () => {
    expect(reasonOf(() => match({}))).toBe('format-required');
    expect(match({}, { device: output.featureLevel }).width).toBeGreaterThan(0);
  });
});
