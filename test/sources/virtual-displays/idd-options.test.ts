import { expect, test } from 'vitest';
import { imported, refusal } from '../imports.ts';
import { IDD_OPTIONS } from '../small-files.ts';

test('line 1 counts the outputs, comments are skipped, and the first mode is the desktop', () => {
  const result = imported(IDD_OPTIONS);
  expect(result).toMatchObject({ source: 'idd-options', modes: ['800x5000@500', '1920x1080@60'], warnings: [] });
  expect(result.outputs.map(({ desktopMode }) => desktopMode.width)).toEqual([1920, 1920]);
});

test('without line 1 there is one output with every mode, and a warning', () => {
  expect(imported('1920, 1080, 60\n1280, 720, 60')).toMatchObject({
    outputs: [{ id: 'host.0' }],
    modes: ['1280x720@60', '1920x1080@60'],
    warnings: [expect.stringContaining('number of outputs')],
  });
});

test.each(['1280x720@60', '1280, 720', '0, 720, 60', '1280, 720, 0', '4294967296, 720, 60', '1280, 720, 59,94'])(
  'the line "%s" is named in a warning',
  (line) => {
    expect(imported(`1\n1920, 1080, 60\n\n${line}`)).toMatchObject({
      modes: ['1920x1080@60'],
      warnings: [expect.stringContaining(`Line 4 is ignored: "${line}"`)],
    });
  },
);

test('a file whose modes are all commented out is refused', () => {
  expect(refusal('1\n#1920, 1080, 60\n').reason).toBe('no-modes');
});

test('the limit on modes counts all outputs together', () => {
  const lines = Array.from({ length: 513 }, (_, index) => `${index + 1}, 600, 60`);
  expect(refusal(['64', ...lines].join('\n')).reason).toBe('invalid-profile');
});

test.each([
  ['1280, 720, 60Hz', ['1280x720@60'], []],
  ['1280, 720, 60,', ['1280x720@60'], []],
  ['1280, 720, 60.00 # a TV', ['1280x720@60'], []],
  ['1280, 720, 59.94', ['1280x720@59'], ['as 1280x720 at 59 Hz']],
  ['1280, 720, 60 # small, for phones', [], ['third comma']],
])('the line "%s" is read as the driver reads it', (line, modes, words) => {
  expect(imported(`1\n1920, 1080, 60\n${line}`)).toMatchObject({
    modes: [...modes, '1920x1080@60'],
    warnings: words.map((each) => expect.stringContaining(each)),
  });
});

test.each([
  ['a comment', '# mine\n', 'no comment above'],
  ['a byte-order mark', '\ufeff', 'byte-order mark'],
])('%s before the count, which the driver cannot read, gives a warning', (_, start, words) => {
  const { outputs, warnings } = imported(start + IDD_OPTIONS);
  expect([outputs.length, warnings]).toEqual([2, [expect.stringContaining(words)]]);
});

test('a note may follow the count', () => {
  expect(imported('3 # monitors\n1920, 1080, 60Hz')).toMatchObject({ outputs: { length: 3 }, warnings: [] });
});

test('tildes in a comment are no fence', () => {
  const file = '1\n# ~~~~~~ phones ~~~~~~\n1920, 1080, 60\n';
  expect(imported(file)).toMatchObject({ modes: ['1920x1080@60'], warnings: [] });
});
