/** Sunshine drops a hook's messages, so each run also adds them to a file. */
import { appendFileSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stateFolder } from '../../host/apply/state.ts';
import { printable } from '../terminal.ts';

const MAX_BYTES = 256 * 1024;

export const logFile = (): string => join(stateFolder(), 'apply.log');

function append(text: string): void {
  const file = logFile();
  try {
    mkdirSync(stateFolder(), { recursive: true, mode: 0o700 });
    appendFileSync(file, text);
    if (statSync(file).size <= MAX_BYTES) return;
    const newer = readFileSync(file).subarray(-MAX_BYTES / 2);
    writeFileSync(file, newer.subarray(newer.indexOf('\n') + 1));
  } catch {
    // A log that cannot be written must not cost a stream its mode.
  }
}

/** From now on, all that this process prints, a mistyped flag's refusal too. */
export function logMessages(): void {
  const { SUNSHINE_CLIENT_WIDTH: width, SUNSHINE_CLIENT_HEIGHT: height, SUNSHINE_CLIENT_FPS: fps } = process.env;
  const client = width === undefined ? '' : `, for ${width}x${height}@${fps}`;
  append(`${new Date().toISOString()} ${printable(process.argv.slice(2).join(' ') + client)}\n`);
  for (const stream of [process.stdout, process.stderr]) {
    const write = stream.write.bind(stream);
    stream.write = (text: string, ...rest: never[]): boolean => {
      append(String(text).replace(/[^\n]+/g, (line) => `  ${printable(line)}`));
      return write(text, ...rest);
    };
  }
}
