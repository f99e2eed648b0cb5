/** The servers and commands under test: the built `modematch`, in its default configuration. */
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const CLI = 'dist/cli.js';

export interface Server {
  readonly url: string;
  readonly port: number;
  readonly startSeconds: number;
  /** The main thread's time on a core. Like the memory, it comes from Linux's /proc. */
  cpuMs(): number;
  residentMiB(): number;
  /** How often it has logged that it loads everything afresh. */
  freshLoads(): number;
  stop(): Promise<unknown>;
}

const children = new Set<ChildProcess>();
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
});

function node(args: string[], env = {}): ChildProcess & { stdout: NodeJS.ReadableStream } {
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'], env });
  children.add(child);
  return child;
}

async function start(args: string[], env = {}): Promise<Server> {
  const startedAt = performance.now();
  const child = node(args, env);
  let freshLoads = 0;
  const log = createInterface(child.stdout).on('line', (each) => {
    if (each.includes('afresh')) freshLoads++;
  });
  const [line] = await once(log, 'line');
  const { url } = JSON.parse(line);
  return {
    url,
    port: Number(new URL(url).port),
    startSeconds: (performance.now() - startedAt) / 1000,
    cpuMs: () => Number.parseInt(readFileSync(`/proc/${child.pid}/schedstat`, 'utf8'), 10) / 1e6,
    residentMiB: () => Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) / 1024,
    freshLoads: () => freshLoads,
    stop: () => Promise.all([once(child, 'exit'), child.kill()]),
  };
}

export function startModematch(database: string, nodeFlags: string[] = [], checkout = '.', env = {}): Promise<Server> {
  return start([...nodeFlags, join(checkout, CLI), 'serve', '--port', '0', '--database', database], env);
}

export function startBare(server: 'fastify' | 'node:http' = 'fastify'): Promise<Server> {
  return start([fileURLToPath(new URL('bare-server.js', import.meta.url)), server]);
}

/** Resolves to the seconds that it took. */
export async function runNode(...args: string[]): Promise<number> {
  const startedAt = performance.now();
  const [code] = await once(node(args), 'exit');
  if (code !== 0) throw new Error(`node ${args.join(' ')} ended with ${code}.`);
  return (performance.now() - startedAt) / 1000;
}

export function runImport(file: string, database: string, checkout = '.'): Promise<number> {
  return runNode(join(checkout, CLI), 'import', file, '--database', database);
}
