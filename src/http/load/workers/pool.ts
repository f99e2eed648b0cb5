/** Threads for work that would keep every match waiting. They start when they are needed, and end when idle. */
import { Piscina } from 'piscina';
import { Problem } from '../../../problems.ts';
import { type Call, pack, type TaskReply, unpack } from './messages.ts';

/** Two, so that one long task does not hold up the short ones. Each more may take 200 MB. */
const THREADS = 2;
const IDLE_MS = 10_000;

/** Runs a function of tasks.ts on another thread. A Problem that it throws is thrown here. */
export type InWorker = <Args extends unknown[], Result>(
  task: (...args: Args) => Result,
  ...args: Args
) => Promise<Result>;

/** A thread cannot load TypeScript, so this is the build's file even under the tests, which run the source. */
const WORKER = new URL('../../../../dist/http/load/workers/worker.js', import.meta.url).href;

function asProblem(error: NodeJS.ErrnoException): never {
  if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
  const detail = 'Reading this body takes more memory than the replica has. Send less, or raise --max-old-space-size.';
  throw new Problem('insufficient-memory', detail);
}

/** `onFailure` is told of a thread that failed while it had no task. */
export function createWorkerPool(onFailure: (error: Error) => void, filename = WORKER): InWorker {
  function start(): Piscina<Call, TaskReply> {
    const started = new Piscina<Call, TaskReply>({
      filename,
      minThreads: 0,
      maxThreads: THREADS,
      idleTimeout: IDLE_MS,
      recordTiming: false,
      // Where cores are few, the thread that answers matches comes first. Only Linux has a nice value for each thread.
      niceIncrement: process.platform === 'linux' ? 10 : 0,
    });
    // Piscina starts a thread only for a new task, so those that wait when the last one dies would wait for ever.
    function failIfStranded(): void {
      if (pool !== started || started.threads.length > 0 || started.queueSize === 0) return;
      pool = start();
      started.destroy().catch(onFailure);
    }
    return started.on('error', onFailure).on('workerDestroy', () => setImmediate(failIfStranded));
  }
  let pool = start();

  return async <Args extends unknown[], Result>(task: (...args: Args) => Result, ...args: Args) => {
    const reply = await pool.run({ name: task.name, args: pack(args) }).catch(asProblem);
    if ('reason' in reply) throw new Problem(reply.reason, reply.message, reply.extensions);
    return unpack(reply.result) as Result;
  };
}
