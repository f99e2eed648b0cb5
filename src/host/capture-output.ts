/** Asks one output for everything that a profile holds of it. */

import { ALL_ENUM_MODES, ENUM_MODES } from '../directx/get-display-mode-list.ts';
import { D3D9_DISPLAY_FORMATS, D3D9_FORMATS, type D3d9DisplayFormat } from '../modes/d3d9-formats.ts';
import { FORMATS, type Format } from '../modes/dxgi-formats.ts';
import { DISPLAY_FORMATS } from '../modes/formats.ts';
import { type Mode, type StoredMode, specifies } from '../modes/mode.ts';
import { rateText } from '../modes/rate.ts';
import type { OutputDocument } from '../schema/profile.ts';
import { DEFAULT_RATE, desktopModeOf } from './desktop-mode.ts';
import { failedWith, type HostOutput, type ModeDesc } from './host.ts';
import { modeOf } from './mode-desc.ts';

export type Warn = (warning: string) => void;

const MAX_ATTEMPTS = 5;

/** A list can grow between the call that counts it and the call that reads it. */
function listModes(output: HostOutput, format: Format, flags: number): ModeDesc[] {
  const number = FORMATS.numberOf(format);
  for (let attempt = 1; ; attempt++) {
    try {
      const count = output.modeCount(number, flags);
      return count === 0 ? [] : output.modes(number, flags, count);
    } catch (error) {
      if (!failedWith(error, 'DXGI_ERROR_MORE_DATA') || attempt === MAX_ATTEMPTS) throw error;
    }
  }
}

/** Stereo is switched off where stereo modes are listed only on asking for the disabled ones. */
function isStereoEnabled(output: HostOutput, modes: readonly Mode[]): boolean {
  const format = modes.find(({ stereo }) => stereo)?.format;
  if (format === undefined) return true;
  const flags = ALL_ENUM_MODES & ~ENUM_MODES.numberOf('DXGI_ENUM_MODES_DISABLED_STEREO');
  return listModes(output, format, flags).some(({ Stereo }) => Stereo !== 0);
}

function d3d9FormatsOf(output: HostOutput): D3d9DisplayFormat[] | undefined {
  const counts = D3D9_DISPLAY_FORMATS.map((format) => output.d3d9ModeCount(D3D9_FORMATS.numberOf(format)));
  return counts.includes(undefined) ? undefined : D3D9_DISPLAY_FORMATS.filter((_, index) => counts[index] !== 0);
}

export function readModes(
  output: HostOutput,
  formats: readonly Format[],
  warn: Warn,
): { modes: Mode[]; desktopMode: StoredMode | undefined } {
  const { name } = output;
  const listed = formats.flatMap((format) => listModes(output, format, ALL_ENUM_MODES));
  const modes = listed.map(modeOf).filter((mode): mode is Mode => mode !== undefined && mode.width * mode.height > 0);
  if (listed.length === 0) warn(`${name} lists no modes.`);
  if (modes.length < listed.length) {
    warn(`${name} lists ${listed.length - modes.length} mode(s) with no size or an unknown value. They are left out.`);
  }

  const desktopMode = desktopModeOf(output, modes);
  const refreshRate = desktopMode?.refreshRate ?? DEFAULT_RATE;
  const rateless = modes.filter((mode) => !specifies(mode, 'refreshRate')).length;
  if (rateless > 0) warn(`${name} lists ${rateless} mode(s) with no rate. They get ${rateText(refreshRate)} Hz.`);
  return {
    modes: modes.map((mode) => (specifies(mode, 'refreshRate') ? mode : { ...mode, refreshRate })),
    desktopMode,
  };
}

export function captureOutput(output: HostOutput, warn: Warn): OutputDocument {
  const { name } = output;
  const { modes, desktopMode } = readModes(output, DISPLAY_FORMATS, warn);
  const d3d9Formats = desktopMode && d3d9FormatsOf(output);
  if (desktopMode && !d3d9Formats) warn(`Direct3D 9 does not know ${name}. Its d3d9Formats are left to the default.`);

  const formats = DISPLAY_FORMATS.filter((format) => modes.some((mode) => mode.format === format));
  return {
    name,
    formats: formats.length > 0 ? formats : undefined,
    desktopMode,
    stereoEnabled: isStereoEnabled(output, modes),
    hdr: output.supportsHdr(),
    d3d9Formats,
    modes,
  };
}
