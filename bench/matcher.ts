/** The matcher in process, beside the plain scan. */
import { deepStrictEqual } from 'node:assert';
import { findClosestMatchingMode } from '../src/directx/find-closest-matching-mode.ts';
import type { Display } from '../src/modes/display.ts';
import { SDR_FORMATS } from '../src/modes/formats.ts';
import { compareTimings, type Mode, modeToMatch, SCALINGS } from '../src/modes/mode.ts';
import { placeOutputs } from '../src/profile/profile.ts';
import { ListPool } from '../src/storage/columns/list-pool.ts';
import { DISTINCT_LISTS, hostProfile, listOf, randomRequest, timingsOf } from './fleet.ts';
import { plainMatch } from './plain-matcher.ts';
import { seeded } from './random.ts';
import { compare, report } from './report.ts';

const ROUND_MS = 300;

interface Case {
  readonly display: Display;
  readonly modes: Mode[];
  readonly request: Mode;
}

function allModes(list: number): Mode[] {
  const scanlineOrdering = 'DXGI_MODE_SCANLINE_ORDER_PROGRESSIVE';
  return timingsOf(list)
    .sort(compareTimings)
    .flatMap(({ width, height, refreshRate }) =>
      SCALINGS.names.flatMap((scaling) =>
        SDR_FORMATS.map(
          (format): Mode => ({ width, height, refreshRate, format, scanlineOrdering, scaling, stereo: false }),
        ),
      ),
    );
}

export async function measureMatcher(): Promise<void> {
  const lists = new ListPool();
  const displays = Array.from({ length: DISTINCT_LISTS }, (_, host) => {
    const asLoaded = lists.share(listOf(host));
    return placeOutputs(hostProfile(host, asLoaded))[0] as Display;
  });
  const outputs = displays.map((display, list) => ({ display, modes: allModes(list) }));
  const random = seeded(1);
  const cases = Array.from({ length: 20_000 }, (): Case => {
    const { display, modes } = random.pick(outputs);
    return { display, modes, request: modeToMatch(randomRequest(random)) };
  });

  const indexed = ({ display, request }: Case): Mode | undefined => findClosestMatchingMode(display, request, {})[0];
  const plain = ({ display, modes, request }: Case): Mode | undefined => plainMatch(modes, display.desktop, request);
  for (const each of cases) deepStrictEqual(indexed(each), plain(each));

  const nanosecondsOf = (match: (each: Case) => Mode | undefined) => (): number => {
    const start = performance.now();
    let count = 0;
    for (; performance.now() - start < ROUND_MS; count += cases.length) {
      if (!cases.every(match)) throw new Error('A request found no mode.');
    }
    return ((performance.now() - start) * 1e6) / count;
  };
  const { ratio, medians } = await compare(15, nanosecondsOf(plain), nanosecondsOf(indexed));
  report('a plain scan, beside the matcher in process', ratio, `${medians} ns`);
}
