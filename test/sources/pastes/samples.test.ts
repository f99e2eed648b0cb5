import { describe, expect, test } from 'vitest';
import { hertz } from '../../../src/modes/rate.ts';
import { imported, refusal } from '../imports.ts';
import { sharedFile, withoutSharedData } from '../shared-data.ts';

/** As "1920x1080@59.94". Rates that are equal to two decimals are one. */
const nameOf = ({ width, height, refreshRate }) => `${width}x${height}@${Number(hertz(refreshRate).toFixed(2))}`;

describe.skipIf(withoutSharedData)('the sample pastes', () => {
  const cases = () => JSON.parse(sharedFile('pastes/expected.json'));

  test('give their outputs, and warn where they must', () => {
    const readable = cases().filter(({ outputs }) => outputs);
    expect(readable).toHaveLength(19);
    for (const { file, outputs, warns } of readable) {
      const result = imported(sharedFile(`pastes/${file}`));
      const found = result.outputs.map(({ modes, desktopMode, hdr }) => ({
        modes: new Set(modes.map(nameOf)),
        desktop: nameOf(desktopMode),
        hdr,
      }));
      expect(found, file).toMatchObject(outputs.map((output) => ({ ...output, modes: new Set(output.modes) })));
      if (warns) expect(result.warnings, file).not.toEqual([]);
    }
  });

  test('are refused with a pointer to what works', () => {
    const refused = cases().filter(({ refusalNames }) => refusalNames);
    expect(refused).toHaveLength(2);
    for (const { file, refusalNames } of refused) {
      expect(refusal(sharedFile(`pastes/${file}`)).detail).toContain(refusalNames);
    }
  });
});
