/** Which output to change. Names are shown as they are, since people paste them and Windows' have backslashes. */
import type { LiveOutput, System } from '../../sources/system.ts';
import { namesText } from '../../streaming/advice/rules.ts';
import { windows } from '../systems/windows.ts';
import { streamedOutput } from './streamed-output.ts';

export interface OutputWish {
  readonly output?: string;
  /** The text of Sunshine's file, if there is one. */
  readonly sunshineConf?: string;
}

export interface Picked {
  readonly output: LiveOutput;
  /** Why it may be the wrong one. */
  readonly doubt?: string;
}

function namesOf(outputs: readonly LiveOutput[]): string {
  return namesText(outputs.map(({ name, friendlyName }) => `"${name}"${friendlyName ? ` (${friendlyName})` : ''}`));
}

/** A shell may double the backslashes of `\\.\DISPLAY1`, or eat them. */
const bare = (name = ''): string => name.replace(/^[\\.]+/, '').toLowerCase();

/** By its name, its number from 0, or its monitor's name. `origin` tells who asked for it. */
export function findOutput(system: System, outputs: readonly LiveOutput[], wanted: string, origin = ''): LiveOutput {
  const plugged = outputs.filter(({ unplugged }) => !unplugged);
  const exact = outputs.find(({ name }) => name === wanted) ?? plugged.find((_, index) => String(index) === wanted);
  if (exact) return exact;
  const alike = outputs.filter(({ name, friendlyName }) =>
    [name, friendlyName ?? name].map(bare).includes(bare(wanted)),
  );
  if (alike.length > 1) throw new Error(`Several outputs are called "${wanted}". Give one of ${namesOf(alike)}.`);
  if (alike[0]) return alike[0];
  const ifOff =
    system === windows ? " One that is off must be switched on first, as by Sunshine's dd_configuration_option." : '';
  throw new Error(`There is no output "${wanted}"${origin}. Give one of ${namesOf(plugged)}.${ifOff}`);
}

/** The one that is asked for, else the one that Sunshine streams, else the primary one. */
export function pickOutput(system: System, outputs: readonly LiveOutput[], wish: OutputWish): Picked {
  if (wish.output !== undefined) return { output: findOutput(system, outputs, wish.output) };
  const streamed = wish.sunshineConf === undefined ? undefined : streamedOutput(system, outputs, wish.sunshineConf);
  if (typeof streamed === 'object') return { output: streamed };
  if (streamed) return { output: findOutput(system, outputs, streamed, ", which is Sunshine's output_name") };

  const on = outputs.filter(({ current }) => current);
  const output = on.find(({ primary }) => primary) ?? on[0];
  if (output === undefined)
    throw new Error('No output is switched on. Attach a monitor or a virtual display, or give --output.');
  if (on.length === 1) return { output };
  const others = namesOf(on.filter((each) => each !== output));
  return {
    output,
    doubt: `"${output.name}" is only a guess at the stream's display. Also on: ${others}. Name the right one with --output.`,
  };
}
