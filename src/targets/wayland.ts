/** An X11 script adds nothing under Wayland. Each desktop has commands of its own, or none. */
import type { Timing } from '../modes/mode.ts';
import type { ListedOutput } from '../sources/linux/listing.ts';
import { liveOutput } from '../sources/linux/live.ts';
import type { Desktop } from '../sources/linux/wayland/desktop.ts';
import type { Warn } from '../sources/warnings.ts';
import { timingsText } from '../streaming/advice/rules.ts';
import { shellQuoted } from './xrandr-script.ts';

const HOOK = '"modematch apply --add --install-hook" lets Sunshine give each client its mode.';

const shellWord = (word: string): string => (/^[\w@.,-]+$/.test(word) ? word : shellQuoted(word));

/** One for each mode. An output's name is a user's text, and the desktops' command languages read it. */
function linesFor({ script }: Desktop, listed: ListedOutput, added: readonly Timing[]): string[] {
  const output = { ...liveOutput(listed), name: /^\w[\w-]*$/.test(listed.name) ? listed.name : 'NAME' };
  const lineOf = (mode: Timing) => script?.commands(output, mode).map((words) => words.map(shellWord).join(' '));
  return added.flatMap((mode) => lineOf(mode)?.join(' && ') ?? []);
}

/** Where a desktop holds one custom mode at a time, the others stand by as comments. */
export function desktopScript(desktop: Desktop, output: ListedOutput, added: readonly Timing[]): Buffer {
  const lines = linesFor(desktop, output, added).map((line, index) =>
    desktop.forgetsCustomModes && index > 0 ? `# ${line}` : line,
  );
  return Buffer.from(['#!/bin/sh', 'set -e', ...lines, ''].join('\n'));
}

export function warnOfWaitingModes(
  { forgetsCustomModes }: Desktop,
  [, ...waiting]: readonly Timing[],
  warn: Warn,
): void {
  if (!forgetsCustomModes || waiting.length === 0) return;
  const cause = `The desktop holds one custom mode at a time, so the script does not set ${timingsText(waiting)}`;
  warn(`${cause}. The hook of "modematch apply --add" sets each client's own.`);
}

export function desktopRecipe(desktop: Desktop, output: ListedOutput, added: readonly Timing[]): string {
  const [line] = linesFor(desktop, output, added);
  if (line === undefined) return `There is nothing to run. ${HOOK}`;
  const use = desktop.forgetsCustomModes
    ? 'It lasts until the mode is next changed.'
    : 'The file does that for each mode.';
  return `In the desktop's session, run "${line}". ${use} ${desktop.script?.caveat} ${HOOK}`;
}
