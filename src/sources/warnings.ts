import { Problem, quote } from '../problems.ts';
import type { Line } from './lines.ts';

/** Reports a flaw that leaves the modes readable. `lines` are the numbers of the lines that it accounts for. */
export type Warn = (message: string, lines?: readonly number[]) => void;

/** For a reading whose flaws are told elsewhere, or do not matter. */
export const unheard: Warn = () => {};

export interface Warnings {
  readonly warn: Warn;
  readonly namedLines: ReadonlySet<number>;
  list(): string[];
}

const MAX_WARNINGS = 20;
const MAX_LENGTH = 300;
/** As many as a file may have modes. A file with more is junk, and 8 MiB of that would take seconds to read. */
const MAX_FLAWS = 32_768;

/** Gathers distinct warnings. However flawed the file, they stay few and short. `warn` throws if it is junk. */
export function collectWarnings(maxLength = MAX_LENGTH): Warnings {
  const kept = new Set<string>();
  const namedLines = new Set<number>();
  let leftOut = 0;
  return {
    warn(message, lines = []): void {
      for (const line of lines) namedLines.add(line);
      const short = message.length > maxLength ? `${message.slice(0, maxLength - 3)}...` : message;
      if (kept.size < MAX_WARNINGS) kept.add(short);
      else if (!kept.has(short)) leftOut++;
      if (leftOut <= MAX_FLAWS) return;
      const detail = `The file has over ${MAX_FLAWS} flaws, and was not read further. Send the list of modes alone.`;
      throw new Problem('unreadable-file', `${detail} The first: ${[...kept][0]}`);
    },
    list: () => (leftOut === 0 ? [...kept] : [...kept, `Further warnings left out: ${leftOut}.`]),
    namedLines,
  };
}

export function warnOfIgnoredLine({ number, text }: Line, cause: string, warn: Warn): void {
  warn(`Line ${number} is ignored: ${quote(text)} ${cause}.`, [number]);
}

export function warnOfEarlierListing(warn: Warn): void {
  warn('The text holds more than one listing. Only the last is taken.');
}
