/** What a thread of the pool runs. */
import { Problem } from '../../../problems.ts';
import { type Call, pack, type TaskReply, unpack } from './messages.ts';
import * as tasks from './tasks.ts';

const TASKS = new Map<string, unknown>(Object.entries(tasks));

export default function answer({ name, args }: Call): TaskReply {
  const run = TASKS.get(name) as (...args: unknown[]) => unknown;
  try {
    return { result: pack(run(...(unpack(args) as unknown[]))) };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return { reason: error.reason, message: error.message, extensions: error.extensions };
  }
}
