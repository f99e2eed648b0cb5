/** Drives a target without the choice of modes. */
import { parseRate } from '../../src/modes/rate.ts';
import { imported } from './advised.ts';

/** From "2556x1178@59.94". */
export function timing(text) {
  const [width, height, rate] = text.split(/[x@]/);
  return { width: Number(width), height: Number(height), refreshRate: parseRate(rate) };
}

/** An output with these modes, the first being its desktop's. */
export function hostWith(modes, { name = 'HDMI-1', hdr = false } = {}) {
  const output = { desktopMode: timing(modes[0]), modes: modes.map(timing) };
  return { display: imported(JSON.stringify({ adapters: [{ outputs: [output] }] })), name, hdr };
}

/** Adds each mode that the target takes: to the `posted` file, or else to a fresh one. */
export function written(target, host, modes, posted = undefined) {
  const [warnings, added, refused] = [[], [], {}];
  const warn = (warning) => warnings.push(warning);
  const draft = posted ? target.merge(Buffer.from(posted), host, warn) : target.fresh(host, warn);
  for (const text of modes) {
    const cause = draft.refuses(timing(text), added);
    if (cause) refused[text] = cause;
    else added.push(timing(text));
  }
  const file = draft.write(added, []);
  return { file, warnings, refused, holds: draft.holds, yielded: added.flatMap(draft.yields) };
}
