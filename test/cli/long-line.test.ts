import { expect, it } from 'vitest';
import { LongLine } from '../../src/cli/files/long-line.ts';
import { profileDocument } from '../../src/profile/document.ts';
import { importFile } from '../../src/sources/import-file.ts';
import { outputJson } from '../support/modes.ts';

function read(text, step) {
  const [bytes, line] = [Buffer.from(text), new LongLine()];
  for (let at = 0; at < bytes.length; at += step) line.push(bytes.subarray(at, at + step));
  return line.import({}, {});
}

const id = 'h'.repeat(128);
const text = JSON.stringify({
  id,
  labels: { '{[{[{': '\\', b: '"}]' },
  adapters: [
    {
      outputs: [outputJson(['8x8@60 upper R10G10B10A2_UNORM'], { id: `${id}.0`, desktop: '8x8@60', name: '主机 "}' })],
    },
    { outputs: [] },
    { scanOutFormats: [87], outputs: [outputJson(['9x9@50'], { desktop: '9x9@50', primary: true }), outputJson([])] },
  ],
});

it.each([1, 7, 10_000])('gives the same profile as the whole line does, %i bytes at a time', (step) => {
  expect(profileDocument(read(text, step).profile)).toEqual(profileDocument(importFile(Buffer.from(text), {}).profile));
});

it('names the output with a bad mode', () => {
  expect(() => read(text.replace('"width":9', '"width":-9'), 50)).toThrow(
    /^In output 1, counted from 0: modes\[0\]\.width/,
  );
});

it('refuses a line that is cut short in an output', () => {
  expect(() => read(text.slice(0, -30), 50)).toThrow(/not JSON/);
});
