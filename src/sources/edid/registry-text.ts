/** Finds an EDID among Windows registry values: in a .reg export, the output of reg query, or a monitor's .inf. */
import { Problem } from '../../problems.ts';
import { linesOf } from '../lines.ts';
import type { Warn } from '../warnings.ts';
import { BLOCK_BYTES, MAX_EDID_BYTES, startsAsEdid } from './blocks.ts';
import { hexBytes } from './hex-text.ts';

/** `[HKEY_...\Device Parameters]`, the same without brackets, or a section of an .inf. */
const KEY = /^(?:\[|HKEY_)/;
const OVERRIDE_KEY = /\\EDID_OVERRIDE$/i;
/** `"EDID"=hex:00,ff,...` or `EDID  REG_BINARY  00FF...`. In an override, the name is a block's number. */
const REG_VALUE = /^"?(EDID|\d{1,3})"?(?: *= *hex(?:\(3\))?:| +REG_BINARY )(.*)/i;
/** `HKR,EDID_OVERRIDE,"0",0x01,0x00,0xFF,...`, where the field after the name holds flags. */
const INF_VALUE = /^HKR *, *"?EDID_OVERRIDE"? *, *"?(\d{1,3})"? *,[^,]*,([^;]*)/i;

/** Far above the number that any host remembers. */
const MAX_MONITORS = 1024;

/** The hex text of a monitor's values, by name. */
type Values = Map<string, string>;

function valuesByMonitor(text: string): Values[] {
  const monitors = new Map<string, Values>();
  let key = '';
  let inOverride = false;
  for (const line of linesOf(text.replace(/\\ *\n\s*/g, ''))) {
    if (KEY.test(line.text)) {
      const path = line.text.replace(/^\[|\]$/g, '');
      inOverride = OVERRIDE_KEY.test(path);
      key = path.replace(OVERRIDE_KEY, '');
      continue;
    }
    const inInf = INF_VALUE.exec(line.text);
    const [, name, hex = ''] = inInf ?? REG_VALUE.exec(line.text) ?? [];
    if (name === undefined || !(inInf || inOverride || /^EDID$/i.test(name))) continue;
    monitors.set(key, (monitors.get(key) ?? new Map()).set(name.toUpperCase(), hex));
    if (monitors.size > MAX_MONITORS) break;
  }
  return [...monitors.values()];
}

/** An override replaces the monitor's own EDID block by block. */
function edidOf(values: Values): Buffer {
  let edid = hexBytes(values.get('EDID') ?? '');
  for (let index = 0, at = 0; at < MAX_EDID_BYTES && at <= edid.length; index++, at += BLOCK_BYTES) {
    const override = values.get(String(index));
    if (override === undefined) continue;
    const block = hexBytes(override);
    edid = Buffer.concat([edid.subarray(0, at), block, edid.subarray(at + block.length)]);
  }
  return edid;
}

export function edidInRegistryText(text: string, warn: Warn): Buffer | undefined {
  if (!/EDID(?:_OVERRIDE|"? *= *hex| +REG_BINARY)/i.test(text)) return undefined;
  const monitors = valuesByMonitor(text);
  if (monitors.length === 0) return undefined;
  const overriddenFirst = monitors.toSorted((a, b) => Number(b.has('0')) - Number(a.has('0')));
  const [edid, ...others] = overriddenFirst.map(edidOf).filter(startsAsEdid);
  if (!edid) {
    throw new Problem(
      'unreadable-file',
      "The registry values hold no EDID's first block. Export the monitor's whole key.",
    );
  }
  if (others.some((other) => !other.equals(edid))) {
    const taken = overriddenFirst[0]?.has('0') ? 'the first with an override' : 'the first';
    warn(
      `The file holds the EDIDs of ${others.length + 1} monitors. Only ${taken} is taken; export one monitor's key.`,
    );
  }
  return edid;
}
