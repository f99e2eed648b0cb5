import { expect, it } from 'vitest';
import { profileDocument, profileJson } from '../../src/profile/document.ts';
import { outputJson, profileOf } from '../support/modes.ts';

/** Each timing takes two rows, whose modes alternate in the list. */
const tangled = (n) => [
  `${n}x8@60 stereo`,
  `${n}x8@120/2 R10G10B10A2_UNORM`,
  `${n}x8@120/2 centered R10G10B10A2_UNORM`,
];

it.each([0, 1, 3000])('writes a profile with %d timings in pieces, as JSON.stringify would whole', (length) => {
  const modes = Array.from({ length }, (_, n) => tangled(n + 1)).flat();
  const adapters = [{ outputs: [] }, { outputs: [outputJson(modes), outputJson(['8x8@60'], { name: '"\n' })] }];
  const profile = profileOf('a', { labels: JSON.parse('{"__proto__":"\\ud800"}'), adapters });
  const pieces = [...profileJson(profile)];
  expect(pieces.join('') === JSON.stringify(profileDocument(profile))).toBe(true);
  expect(Math.max(...pieces.map((piece) => piece.length))).toBeLessThan(512 * 1024);
});
