import { Command } from 'commander';
import { vi } from 'vitest';

/** Runs a command in this process. `error` is the message with which it would exit with 1. */
export async function runCommand(define, args) {
  const [log, complaints] = ['log', 'error'].map((name) => vi.spyOn(console, name).mockImplementation(() => {}));
  const command = new Command().exitOverride();
  define(command);
  const error = await command.parseAsync(args, { from: 'user' }).then(
    () => undefined,
    ({ message }) => message,
  );
  const [stdout, stderr] = [log, complaints].map(({ mock }) => mock.calls.map((line) => `${line}\n`).join(''));
  for (const spy of [log, complaints]) spy.mockRestore();
  return { error, stdout, stderr };
}
