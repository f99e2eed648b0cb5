import { describe, expect, test } from 'vitest';
import { hertz } from '../../../src/modes/rate.ts';
import { FULL } from '../../support/needs.ts';
import { imported, modeText } from '../imports.ts';
import { sharedFile, withoutSharedData } from '../shared-data.ts';

function equals(mode, [width, height, interlaced, hz, kind = '']) {
  const tolerance = kind === 'GTF' || kind === 'CVT' ? 0.5 : 0.002;
  return (
    mode.width === width &&
    mode.height === height &&
    (mode.scanlineOrdering !== 'DXGI_MODE_SCANLINE_ORDER_PROGRESSIVE') === interlaced &&
    Math.abs(hertz(mode.refreshRate) - hz) <= tolerance
  );
}

function withTwins(timing) {
  const [width, height, interlaced, hz, kind] = timing;
  if (kind !== 'VIC') return [timing];
  return [hz, hz / 1.001, hz * 1.001].map((rate) => [width, height, interlaced, rate]);
}

/** edid-decode shows these as preferred in DisplayID, and larger than the first detailed timing. */
const PREFERRED = {
  AUS4932: [5120, 1440, false, 59.977],
  DEL4147: [7680, 4320, false, 29.932],
  DEL4206: [5120, 2160, false, 59.999],
  IVM6641: [5120, 2880, false, 59.98],
  SAM7053: [5120, 1440, false, 239.761],
};

function faultsOf({ id, hex, hdr, firstDetailed, timings }) {
  const { output } = imported(Buffer.from(hex, 'hex'));
  const mono = output.modes.filter(({ stereo }) => !stereo);
  const desktop = PREFERRED[id.split('/')[2]] ?? firstDetailed;
  const allowed = timings.flatMap(withTwins);
  return [
    ...timings.filter((timing) => !mono.some((mode) => equals(mode, timing))).map((timing) => `lacks ${timing}`),
    ...mono.filter((mode) => !allowed.some((timing) => equals(mode, timing))).map((mode) => `adds ${modeText(mode)}`),
    ...(desktop && !equals(output.desktopMode, desktop) ? ['has another desktop mode'] : []),
    ...(hdr && !output.formats.includes('DXGI_FORMAT_R10G10B10A2_UNORM') ? ['lacks HDR'] : []),
    ...(output.hdr === hdr ? [] : [`has hdr ${output.hdr}`]),
  ].map((fault) => `${id} ${fault}`);
}

describe.skipIf(withoutSharedData)('the monitors of the linuxhw/EDID sample', () => {
  test('each has the timings, the desktop mode and the HDR that edid-decode finds', () => {
    const lines = sharedFile('edid-corpus.jsonl').toString().trim().split('\n');
    expect(lines).toHaveLength(1259);
    const taken = lines.filter((_, index) => FULL || index % 10 === 0);
    expect(taken.flatMap((line) => faultsOf(JSON.parse(line)))).toEqual([]);
  });
});
