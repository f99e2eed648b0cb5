import { describe, expect, it } from 'vitest';
import { grade, remarks } from '../../console/client/words.ts';
import { outcomeText } from '../../console/host/outcome.ts';

describe('a match on a 1920x1080 screen', () => {
  const screen = { width: 1920, height: 1080 };
  const perfect = { score: 1, fill: 1, sharpness: 1, smoothness: 1, judder: 0, load: 1 };
  const progressive = { ...screen, scanlineOrdering: 'DXGI_MODE_SCANLINE_ORDER_PROGRESSIVE' };

  it.each([
    [{}, []],
    [{ mode: { width: 1440 }, fit: { fill: 0.75 } }, ['Bars take 25% of the screen']],
    [{ mode: { height: 1024 }, asked: { align: 64 } }, ['Bars take 5% of the screen']],
    [{ mode: { width: 1080, height: 1920 }, rotated: true }, []],
    [{ mode: { scanlineOrdering: 'DXGI_MODE_SCANLINE_ORDER_UPPER_FIELD_FIRST' } }, ['Interlaced']],
    [{ hdr: false, asked: { hdr: 'prefer' } }, ['Not in HDR']],
    [{ hdr: true, asked: { hdr: 'prefer' } }, []],
    [{ hdr: false, asked: { hdr: 'off' } }, []],
    [{ fit: { sharpness: 0.5 } }, ['Enlarged 2×, so less sharp']],
    [{ fit: { smoothness: 0.5 } }, ["Only 50% of the screen's frames"]],
    [{ fit: { judder: 0.002 } }, []],
    [{ fit: { judder: 0.3 } }, ['Visible judder: steps are off by 0.30 frames']],
    [{ fit: { load: 1.25 } }, ['The host draws 1.3× what is shown']],
  ])('has its flaws named: %j', ({ mode, fit, asked = {}, ...rest }, flaws) => {
    const match = { mode: { ...progressive, ...mode }, fit: { ...perfect, ...fit }, ...rest };
    expect(remarks(match, screen, asked).flatMap(({ fine, text }) => (fine ? [] : text))).toEqual(flaws);
  });
});

it('grades a score', () => {
  expect([1, 0.99, 0.989, 0.8, 0.5, 0.499].map(grade).join()).toBe('Great,Great,Good,Good,Fair,Poor');
});

it.each([
  [2, 0.49, 1, /^With 2 new modes, .* goes from 0.49 to 1.00/],
  [1, 1, 1, /^With 1 new mode, .* stays at 1.00.* judder/],
  [0, 1, 1, /^No mode to add.* stays at 1.00.$/],
  [0, 0.83, 0.67, /^No mode to add.* falls from 0.83 to 0.67/],
])('puts %i new modes and a score from %d to %d in words', (length, now, after, words) => {
  expect(outcomeText({ add: Array.from({ length }), meanScore: { now, after } })).toMatch(words);
});
