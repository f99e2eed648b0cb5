/** The built command, as a real process. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inject, onTestFinished } from 'vitest';
import { scratchFolder } from './scratch.ts';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const SETTINGS = /^(HOST|PORT|DATABASE_URL|LOG_LEVEL|REQUEST_TIMEOUT|KEEP_ALIVE_TIMEOUT|MODEMATCH_.*)$/;

function launch(args, { env = {}, cwd = undefined, cli = CLI }) {
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !SETTINGS.test(name)));
  // So that no test reads the user's sunshine.conf, or writes to their apply.log.
  const home = inject('scratchRoot');
  const own = { XDG_STATE_HOME: home, XDG_CONFIG_HOME: home, LOCALAPPDATA: home };
  const child = spawn(process.execPath, [cli, ...args], { env: { ...inherited, ...own, ...env }, cwd });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  return { child, output, closed: once(child, 'close').then(([code]) => code) };
}

/** Resolves to `{ code, stdout, stderr }`. */
export async function runCli(args, { input = '', ...options } = {}) {
  const { child, output, closed } = launch(args, options);
  child.stdin.on('error', () => {}).end(input);
  return { code: await closed, ...output };
}

/** Starts `modematch serve` on a free loopback port and, unless told of a database, on a new one. */
export async function startServer({ args = [], env = {}, ...options } = {}) {
  const defaults = { PORT: '0', DATABASE_URL: join(scratchFolder(), 'registry.db') };
  const { child, output, closed } = launch(['serve', ...args], { ...options, env: { ...defaults, ...env } });
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', function findUrl() {
      const port = /"url":"http:[^"]*:(\d+)"/.exec(output.stdout)?.[1];
      if (!port) return;
      child.stdout.off('data', findUrl);
      resolve(`http://127.0.0.1:${port}`);
    });
    closed.then(() => reject(new Error(`The server did not start: ${output.stderr}`)));
  });
  return {
    url,
    output,
    /** Resolves to the exit code. */
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return closed;
    },
  };
}

/** A server that stops with the running test. */
export async function serverForTest(options) {
  const server = await startServer(options);
  onTestFinished(() => server.stop('SIGKILL'));
  return server;
}
