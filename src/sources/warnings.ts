/** Reports a flaw that leaves the modes readable. */
export type Warn = (message: string) => void;

const MAX_WARNINGS = 20;
const MAX_LENGTH = 300;

/** Gathers distinct warnings. However flawed the file, they stay few and short. */
export function collectWarnings(): { warn: Warn; list(): string[] } {
  const kept = new Set<string>();
  let leftOut = 0;
  return {
    warn(message: string): void {
      const short = message.length > MAX_LENGTH ? `${message.slice(0, MAX_LENGTH - 3)}...` : message;
      if (kept.size < MAX_WARNINGS) kept.add(short);
      else if (!kept.has(short)) leftOut++;
    },
    list: () => (leftOut === 0 ? [...kept] : [...kept, `Further warnings left out: ${leftOut}.`]),
  };
}
