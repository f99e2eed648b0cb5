import { expect, it } from 'vitest';
import { fresh, merged } from './advised.ts';

it('writes the number of monitors first, then the modes with the desktop leading', () => {
  const { text } = fresh(['1920x1080@60', '1280x720@120/2'], 'idd-options', ['steam-deck-oled']);
  expect(text).toBe('1\r\n1920, 1080, 60\r\n1280, 720, 60\r\n1280, 800, 90\r\n');
});

it("leaves out and names a fraction, be it the client's or the output's", () => {
  const { text, warnings } = fresh(['1920x1080@60', '1920x1080@23.976'], 'idd-options', ['1280x800@59.94']);
  expect(text).toBe('1\r\n1920, 1080, 60\r\n');
  expect(warnings).toEqual([
    'Left out, as option.txt holds only whole rates: 1280x800@59.94.',
    'Left out, as option.txt holds only whole rates: 1920x1080@23.976.',
  ]);
});

it("names a fraction even where another client's whole rate stands in for it", () => {
  const { added, warnings } = fresh(['1920x1080@60'], 'idd-options', ['1280x800@59.94', '1920x1080@60']);
  expect([added, warnings]).toEqual([['1280x800@60'], [expect.stringMatching(/whole rates: 1280x800@59\.94\.$/)]]);
});

it('starts a new line after a last one that has no end', () => {
  expect(merged('2\r\n1920, 1080, 60', 'idd-options', ['1280x800@90']).text).toBe(
    '2\r\n1920, 1080, 60\r\n1280, 800, 90',
  );
});

it("counts the posted file's modes, not the output's", () => {
  const { added } = merged('1\n1280, 800, 90\n', 'idd-options', ['1280x800@90', '1920x1080@60']);
  expect(added).toEqual(['1920x1080@60']);
});

it('names the interlaced modes that a fresh file lacks', () => {
  const { warnings } = fresh(['1280x720@60', '1920x1080@50 upper'], 'idd-options', ['1280x720@60']);
  expect(warnings).toEqual([expect.stringMatching(/^Only the interlaced .* left out: 1920x1080@50\.$/)]);
});
