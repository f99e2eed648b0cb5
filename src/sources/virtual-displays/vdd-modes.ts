/** The modes of vdd_settings.xml, gathered as the driver does: a rate belongs to the latest width and height. */
import type { Size, StoredMode } from '../../modes/mode.ts';
import { hertz, type Rate } from '../../modes/rate.ts';
import { quote } from '../../problems.ts';
import { ModeSet, readRate, readSide } from '../host.ts';
import type { Warn } from '../warnings.ts';
import { vddOverflowedHz } from './vdd-overflow.ts';
import type { Setting } from './xml.ts';

/** Users report that the driver fails to start with about this many entries in its list. */
const FRAGILE_ENTRY_COUNT = 90;

export function ignoreSetting({ line, name, value }: Setting, cause: string, warn: Warn): undefined {
  warn(`Line ${line}: <${name}> ${quote(value)} is ignored, as ${cause}.`, [line]);
}

export class VddModes {
  readonly #warn: Warn;
  readonly #modes = new ModeSet();
  readonly #sizes = new Map<string, Size>();
  readonly #globalRates: number[] = [];
  readonly #sides: { width?: Setting; height?: Setting } = {};
  #ownEntries = 0;

  constructor(warn: Warn) {
    this.#warn = warn;
  }

  /** The latest size, which from then on gets the global rates. */
  #noteSize(): Size | undefined {
    const [width, height] = [this.#sides.width, this.#sides.height].map((side) => readSide(side?.value ?? ''));
    if (!width || !height) return undefined;
    this.#sizes.set(`${width}x${height}`, { width, height });
    return { width, height };
  }

  #rateIn(setting: Setting): Rate | undefined {
    return readRate(setting.value) ?? ignoreSetting(setting, 'it is no rate above 0, such as 60 or 59.94', this.#warn);
  }

  setSide(side: 'width' | 'height', setting: Setting): void {
    if (!readSide(setting.value)) ignoreSetting(setting, 'it is no whole number above 0', this.#warn);
    this.#sides[side] = setting;
    if (side === 'height') this.#noteSize();
  }

  addRate(setting: Setting): undefined {
    const refreshRate = this.#rateIn(setting);
    if (!refreshRate) return;
    const size = this.#noteSize();
    if (!size) return ignoreSetting(setting, 'no usable width and height come before it', this.#warn);
    if (setting.parent === 'resolution' && Object.values(this.#sides).some(({ group }) => group !== setting.group)) {
      const cause = 'since its <resolution> has no <width> and <height> before it';
      this.#warn(
        `Line ${setting.line}: the driver gives ${quote(setting.value)} Hz to ${size.width}x${size.height}, ${cause}.`,
      );
    }
    this.#ownEntries++;
    this.#modes.add({ ...size, refreshRate });
  }

  addGlobalRate(setting: Setting): undefined {
    const rate = this.#rateIn(setting);
    if (!rate) return;
    const whole = Math.floor(hertz(rate));
    if (whole === 0) return ignoreSetting(setting, 'the driver cuts it to 0', this.#warn);
    if (whole !== hertz(rate)) {
      this.#warn(`Line ${setting.line}: the driver cuts the global rate ${quote(setting.value)} to ${whole}.`);
    }
    this.#globalRates.push(whole);
  }

  /** In the driver's order: the sizes' own rates, then each global rate with the sizes sorted. */
  list(): StoredMode[] {
    const sizes = [...this.#sizes.values()].sort((a, b) => a.width - b.width || a.height - b.height);
    for (const numerator of new Set(this.#globalRates)) {
      for (const size of sizes) this.#modes.add({ ...size, refreshRate: { numerator, denominator: 1 } });
    }
    const entries = this.#ownEntries + sizes.length * this.#globalRates.length;
    if (entries >= FRAGILE_ENTRY_COUNT) {
      this.#warn(
        `The file gives ${entries} modes, with repeats. Users report that the driver fails from about ${FRAGILE_ENTRY_COUNT}.`,
      );
    }
    const modes = this.#modes.list();
    for (const mode of modes) {
      const wrong = vddOverflowedHz(mode)?.toFixed(1);
      const name = `${mode.width}x${mode.height} at ${hertz(mode.refreshRate)} Hz`;
      if (wrong)
        this.#warn(`${name} overflows the driver's 32 bits, and it reports ${wrong} Hz. Use a whole or lower rate.`);
    }
    return modes;
  }
}
