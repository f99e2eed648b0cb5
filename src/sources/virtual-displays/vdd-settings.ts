/** The Virtual Display Driver's vdd_settings.xml, read as the driver reads it: by element name, at any depth. */
import type { Rate } from '../../modes/rate.ts';
import { Problem, quote } from '../../problems.ts';
import type { ProfileDocument } from '../../schema/profile.ts';
import { FORMATS_WITH_HDR, hostDocument, ModeSet, readName, readRate, readSide, virtualOutputs } from '../host.ts';
import type { Warn } from '../warnings.ts';
import { type Setting, visitSettings } from './xml.ts';

/** Users report that the driver fails to start with about this many modes. */
const FRAGILE_MODE_COUNT = 90;

interface Size {
  readonly width: number;
  readonly height: number;
}

export function isVddSettings(text: string): boolean {
  return /<(vdd_settings[\s/>]|refresh_rate>|g_refresh_rate>)/.test(text);
}

export function readVddSettings(text: string, warn: Warn): ProfileDocument {
  const modes = new ModeSet();
  const sizes = new Map<string, Size>();
  const globalRates = new Set<number>();
  let count = '1';
  let gpu: string | undefined;
  let width: number | undefined;
  let height: number | undefined;

  function ignore({ line, name, value }: Setting, cause: string): undefined {
    warn(`Line ${line}: <${name}> ${quote(value)} is ignored, as ${cause}.`);
  }
  const sideIn = (setting: Setting): number | undefined =>
    readSide(setting.value) ?? ignore(setting, 'it is no whole number above 0');
  const rateIn = (setting: Setting): Rate | undefined =>
    readRate(setting.value) ?? ignore(setting, 'it is no rate above 0, such as 60 or 59.94');

  function noteSize(): void {
    if (width && height) sizes.set(`${width}x${height}`, { width, height });
  }

  function addMode(setting: Setting): undefined {
    const refreshRate = rateIn(setting);
    if (!refreshRate) return;
    if (!width || !height) return ignore(setting, 'no usable width and height come before it');
    noteSize();
    modes.add({ width, height, refreshRate });
  }

  function addGlobalRate(setting: Setting): undefined {
    const rate = rateIn(setting);
    if (!rate) return;
    const whole = Math.floor(rate.numerator / rate.denominator);
    if (whole === 0) return ignore(setting, 'the driver cuts it to 0');
    if (rate.numerator % rate.denominator !== 0) {
      warn(`Line ${setting.line}: the driver cuts the global rate ${quote(setting.value)} to ${whole}.`);
    }
    globalRates.add(whole);
  }

  function read(setting: Setting): void {
    const { name, parent, value } = setting;
    if (name === 'count') count = value;
    else if (name === 'friendlyname') gpu = /^default$/i.test(value) ? undefined : readName(value);
    else if (name === 'refresh_rate') addMode(setting);
    else if (name === 'g_refresh_rate') addGlobalRate(setting);
    else if (name === 'width') width = sideIn(setting);
    else if (name === 'height') {
      height = sideIn(setting);
      noteSize();
    } else if (name === 'enabled' && parent === 'auto_resolutions' && /^(true|1)$/i.test(value)) {
      warn('auto_resolutions is enabled, so the driver takes modes from another file. Those are not in this profile.');
    }
  }

  visitSettings(text, read, warn);
  for (const numerator of globalRates) {
    for (const size of sizes.values()) modes.add({ ...size, refreshRate: { numerator, denominator: 1 } });
  }
  if (modes.size === 0) {
    const mend = 'Give it a <width>, a <height>, and a <refresh_rate> or <g_refresh_rate>';
    throw new Problem('no-modes', `The vdd_settings.xml lists no usable mode. ${mend}.`);
  }
  if (modes.size >= FRAGILE_MODE_COUNT) {
    warn(`The file gives ${modes.size} modes. Users report that the driver fails from about ${FRAGILE_MODE_COUNT}.`);
  }
  return hostDocument(virtualOutputs(count, { formats: FORMATS_WITH_HDR, modes: modes.list() }, warn), gpu);
}
