/** A made-up fleet, and the clients that come to it. */
import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { finished } from 'node:stream/promises';
import { buildModeList } from '../src/modes/build-mode-list.ts';
import { SDR_FORMATS } from '../src/modes/formats.ts';
import { SCALINGS, type StoredMode, type Timing } from '../src/modes/mode.ts';
import type { ModeList } from '../src/modes/mode-list.ts';
import { buildProfile } from '../src/profile/build.ts';
import { mapOutputs, type Profile } from '../src/profile/profile.ts';
import type { ProfileDocument } from '../src/schema/profile.ts';
import { type Random, seeded } from './random.ts';

function sizes(text: string): [width: number, height: number][] {
  return text.split(/\s+/).map((size) => size.split('x').map(Number) as [number, number]);
}

const MONITOR_SIZES = sizes(`640x480 720x480 720x576 800x600 1024x768 1152x864 1176x664 1280x720 1280x768 1280x800
  1280x960 1280x1024 1360x768 1366x768 1400x1050 1440x900 1440x1080 1600x900 1600x1024 1600x1200 1680x1050 1768x992
  1920x1080 1920x1200 1920x1440 2048x1152 2048x1536 2256x1504 2560x1080 2560x1440 2560x1600 2736x1824 2880x1620
  2880x1800 3000x2000 3200x1800 3440x1440 3840x1080 3840x1600 3840x2160 4096x2160 5120x1440 5120x2880 7680x4320`);
const PHONE_SIZES = sizes('2556x1179 2796x1290 2400x1080 2340x1080 3120x1440 2712x1220 2360x1640 2732x2048');
const RATES = [24, 30, 50, 60, 72, 75, 90, 100, 120, 144, 165, 240];
const REGIONS = ['us-east', 'us-west', 'eu-west', 'eu-north', 'ap-south', 'ap-east', 'sa-east', 'af-south'];
const GPUS = ['t4', 'a10g', 'l4', 'rtx4080'];

export const DISTINCT_LISTS = 2000;

/** 30 to 200 timings. A third of the rates are a little off a whole number, as a monitor's own are. */
export function timingsOf(list: number): Timing[] {
  const random = seeded(list);
  const timings = new Map<string, Timing>();
  for (const count = 30 + random.below(171); timings.size < count; ) {
    const [width, height] = random.pick(MONITOR_SIZES);
    for (let left = 1 + random.below(5); left > 0 && timings.size < count; left--) {
      const numerator = random.pick(RATES) * 1000 - (random.below(3) === 0 ? random.below(150) : 0);
      timings.set(`${width}x${height}@${numerator}`, { width, height, refreshRate: { numerator, denominator: 1000 } });
    }
  }
  return [...timings.values()];
}

/** Each timing in three scalings; with no format, each is in the four default ones. */
function modesOf(timings: readonly Timing[]): StoredMode[] {
  return timings.flatMap(({ width, height, refreshRate }) =>
    SCALINGS.names.map((scaling) => ({ width, height, refreshRate, scaling })),
  );
}

export function listOf(list: number): ModeList {
  return buildModeList(SDR_FORMATS, modesOf(timingsOf(list)));
}

/** Scrambled, so that hosts are not stored in id order. */
export function hostId(host: number): string {
  return `host-${(Math.imul(host, 0x9e3779b1) >>> 0).toString(16).padStart(8, '0')}`;
}

/** A host with one output, whose modes are left to fill in. */
function hostDocument(host: number): ProfileDocument {
  const random = seeded(host);
  const [width, height] = random.pick(MONITOR_SIZES);
  const desktopMode = { width, height, refreshRate: { numerator: random.pick(RATES), denominator: 1 } };
  const gpu = random.pick(GPUS);
  return {
    id: hostId(host),
    name: `Streaming host ${host}`,
    labels: { region: random.pick(REGIONS), gpu, rack: `r${random.below(2500)}`, state: random.pick(['busy', 'free']) },
    adapters: [
      { description: `NVIDIA ${gpu}`, featureLevel: 'D3D_FEATURE_LEVEL_12_1', outputs: [{ desktopMode, modes: [] }] },
    ],
  };
}

export function hostProfile(host: number, list: ModeList): Profile {
  return mapOutputs(buildProfile(hostId(host), hostDocument(host)), (output) => ({ ...output, list }));
}

const modesJson = new Map<number, string>();

export function hostJson(host: number, list = host % DISTINCT_LISTS): string {
  if (!modesJson.has(list)) modesJson.set(list, JSON.stringify(modesOf(timingsOf(list))));
  return JSON.stringify(hostDocument(host)).replace('"modes":[]', () => `"modes":${modesJson.get(list)}`);
}

export async function writeHosts(path: string, first: number, count: number): Promise<void> {
  const file = createWriteStream(path);
  for (let host = first; host < first + count; host++)
    if (!file.write(`${hostJson(host)}\n`)) await once(file, 'drain');
  await finished(file.end());
}

/** A screen: a monitor's, a phone's or a window of any size. */
export function randomClient(random: Random): Timing {
  const window: [number, number] = [640 + random.below(3200), 480 + random.below(1700)];
  const [width, height] = random.pick([random.pick(MONITOR_SIZES), random.pick(PHONE_SIZES), window]);
  const hz = random.pick(RATES);
  const refreshRate =
    random.below(4) === 0 ? { numerator: hz * 1000, denominator: 1001 } : { numerator: hz, denominator: 1 };
  return { width, height, refreshRate };
}

/** A client's screen in one of the four formats; one in four also asks for a scaling. */
export function randomRequest(random: Random): StoredMode {
  const scaling = random.below(4) === 0 ? random.pick(SCALINGS.names) : undefined;
  return { ...randomClient(random), format: random.pick(SDR_FORMATS), scaling };
}

export const LABEL_QUERIES: Record<string, (random: Random) => string> = {
  'no label': () => '',
  'one label (1/8 of the fleet)': (random) => `label=region=${random.pick(REGIONS)}`,
  'two labels (1/32)': (random) => `label=region=${random.pick(REGIONS)}&label=gpu=${random.pick(GPUS)}`,
  'a rare label (1/2500)': (random) => `label=rack=r${random.below(2500)}`,
};
