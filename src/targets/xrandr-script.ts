/** The text of a shell script that adds modes through xrandr. */
import type { Timing } from '../modes/mode.ts';
import { reducedRate } from '../modes/rate.ts';
import { isUsableRate } from '../sources/host.ts';
import { linesOf } from '../sources/lines.ts';
import { timingText } from '../streaming/advice/rules.ts';
import { textFile } from './text-file.ts';
import { modeline } from './xrandr-modeline.ts';

export interface NamedMode {
  readonly name: string;
  readonly mode: Timing;
}

const HEAD = `#!/bin/sh
# Adds modes to an X11 output, until the X server stops. It is safe to run again.
# NVIDIA's driver needs Option "ModeValidation" "AllowNonEdidModes".
`;
const TAIL = '\nexit $((failed))\n';

const FIRST_CONNECTED = `$(xrandr --current | awk '$2 == "connected" { print $1; exit }')`;

/** A name, the clock in MHz, and each axis: its active part, the start and end of its sync, and its total. */
const MODELINE = /(?:^add_mode|--newmode)\s+\S+\s+(\d{1,5}(?:\.\d{1,6})?)((?:\s+\d{1,5}){8})(?!\d)(.*)/;
/**
 * Not indented, as a call under a condition is; and up to the first line's end that nothing continues. A group that
 * repeats for each line would overflow the pattern's stack.
 */
const ADDMODE_CALL = /^xrandr[^#\r\n]*--addmode.*?(?:(?<![\\\r]|&&|\|\|)(?=[\r\n])|(?!.))/gms;
const SCRIPT_END = /\r?\n(?:exit\b|exec +[^\d<> ])/;
const OUR_CALL_OR_DEFINITION_END = /^(?:add_mode .*|\)[ \t]*$)/gm;

export function shellQuoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** X has one set of names for all outputs, and --addmode would attach whatever timing has the name already. */
function definition(output: string | undefined): string {
  return `
add_mode() (
  output=${output === undefined ? FIRST_CONNECTED : shellQuoted(output)}
  name=$1
  shift
  define() {
    xrandr --newmode "$name" "$@" 2>/dev/null || xrandr --current --verbose | grep -q "^ *$name (0x[0-9a-f]*) *$1MHz"
  }
  # If another timing has the name, the clock sets this one apart.
  define "$@" || { name=$name-$1; define "$@"; }
  xrandr --addmode "$output" "$name"
)`;
}

function calls(modes: readonly NamedMode[]): string {
  const lines = modes.map(
    ({ name, mode }) => `\nadd_mode ${name} ${modeline(mode).join(' ')} || failed=1 # ${timingText(mode)}Hz`,
  );
  return lines.join('');
}

/** With no `output`, the script takes the first connected one. It tries every mode, and fails if any did. */
export function newScript(output: string | undefined, modes: readonly NamedMode[]): Buffer {
  return Buffer.from(`${HEAD}failed=0\n${definition(output)}${calls(modes)}\n${TAIL}`);
}

/** The new lines go where the script adds its own modes, or else where it ends. */
export function extendedScript(script: Buffer, output: () => string | undefined, modes: readonly NamedMode[]): Buffer {
  if (modes.length === 0) return script;
  const { text, insert } = textFile(script);
  const isOurs = /^add_mode\(\) \(/m.test(text);
  const last = [...text.matchAll(isOurs ? OUR_CALL_OR_DEFINITION_END : ADDMODE_CALL)].at(-1);
  const at = last ? last.index + last[0].length : (SCRIPT_END.exec(text)?.index ?? text.trimEnd().length);
  const addition = (isOurs ? '' : definition(output())) + calls(modes);
  // The file is written byte by byte, and a name is in UTF-8.
  return insert([at, Buffer.from(addition).toString('latin1')]);
}

/** Whether a script adds modes, and names this output nowhere. */
export function isForAnotherOutput(script: Buffer, output: string): boolean {
  const words = script.toString().split(/[\s'"=;]+/);
  return words.includes('--addmode') && !words.includes(output) && !script.includes(shellQuoted(output));
}

/** The progressive modes that a script defines with figures of its own. */
export function modesDefinedIn(script: Buffer): Timing[] {
  const text = textFile(script).text.replace(/\r\n?/g, '\n').replaceAll('\\\n', ' ');
  return [...linesOf(text)].flatMap((line) => {
    const [, megahertz, figures, flags = ''] = MODELINE.exec(line.text) ?? [];
    if (figures === undefined || line.text.startsWith('#') || /interlace|doublescan/i.test(flags)) return [];
    const [width = 0, , , totalWidth = 0, height = 0, , , totalHeight = 0] = figures.trim().split(/\s+/).map(Number);
    const refreshRate = reducedRate(Math.round(Number(megahertz) * 1e6), totalWidth * totalHeight);
    return width * height > 0 && isUsableRate(refreshRate) ? [{ width, height, refreshRate }] : [];
  });
}
