/** A .reg file for Parsec's virtual display, which reads five modes from the registry beside its presets. */
import type { Timing } from '../modes/mode.ts';
import { hertz } from '../modes/rate.ts';
import { linesOf } from '../sources/lines.ts';
import type { Warn } from '../sources/warnings.ts';
import { timingsText } from '../streaming/advice/rules.ts';
import { type Draft, type Host, type Target, timingsOf } from './target.ts';
import { textFile } from './text-file.ts';

const KEY = 'HKEY_LOCAL_MACHINE\\SOFTWARE\\Parsec\\vdd';
const SLOTS = [0, 1, 2, 3, 4];
/** Parsec's own host is said to write the slots from here on. */
const FIRST_SHARED_SLOT = 2;

/** As regedit writes it: UTF-16 with a byte-order mark. */
const EMPTY_EXPORT = Buffer.from(`\ufeffWindows Registry Editor Version 5.00\r\n\r\n[${KEY}]\r\n`, 'utf16le');

const SLOT_KEY = /^\[(?:HKEY_LOCAL_MACHINE|HKLM)\\SOFTWARE\\Parsec\\vdd\\([0-4])\]/i;
const SLOT_VALUE = /^"(width|height|hz)"\s*=\s*dword:([\da-f]{1,8})\b/i;

type Slot = Record<string, number>;

/** Of two values with one name the later wins, as in regedit. */
function readSlots(text: string): Slot[] {
  const slots: Slot[] = SLOTS.map(() => ({}));
  let slot: Slot | undefined;
  for (const line of linesOf(text.replaceAll('\r', '\n'))) {
    if (line.text.startsWith('[')) slot = slots[Number(SLOT_KEY.exec(line.text)?.[1])];
    const [, name, digits] = SLOT_VALUE.exec(line.text) ?? [];
    if (slot && name && digits) slot[name.toLowerCase()] = Number.parseInt(digits, 16);
  }
  return slots;
}

function modeIn({ width, height, hz }: Slot): Timing[] {
  return width && height && hz ? [{ width, height, refreshRate: { numerator: hz, denominator: 1 } }] : [];
}

function slotLines({ width, height, refreshRate }: Timing, slot: number): string[] {
  const values = Object.entries({ width, height, hz: hertz(refreshRate) });
  return ['', `[${KEY}\\${slot}]`, ...values.map(([name, n]) => `"${name}"=dword:${n.toString(16).padStart(8, '0')}`)];
}

function merge(bytes: Buffer, host: Host, warn: Warn): Draft {
  const file = textFile(bytes);
  const slots = readSlots(file.text);
  const free = SLOTS.filter((slot) => !Object.values(slots[slot] as Slot).some(Boolean));
  const custom = slots.flatMap(modeIn);
  if (host.hdr) warn("Parsec's virtual display has no HDR.");
  return {
    holds: [...timingsOf(host.display), ...custom],
    showsHdr: false,
    refuses(mode, added) {
      if (!Number.isInteger(hertz(mode.refreshRate))) return 'Parsec holds only whole rates';
      return added.length < free.length ? undefined : "Parsec's five slots are used";
    },
    write(added) {
      const atRisk = added.filter((_, index) => (free[index] as number) >= FIRST_SHARED_SLOT);
      if (atRisk.length > 0) warn(`Parsec's own host may overwrite slots 2 to 4, which hold ${timingsText(atRisk)}.`);
      return file.append(added.flatMap((mode, index) => slotLines(mode, free[index] as number)));
    },
  };
}

export const parsec: Target = {
  fileName: 'parsec-vdd.reg',
  mediaType: 'text/plain',
  kind: 'parsec',
  howToApply: 'As an administrator run "reg import" on it, then remove the virtual display and add it again.',
  fresh: (host, warn) => merge(EMPTY_EXPORT, host, warn),
  merge,
};
