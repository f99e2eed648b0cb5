/** Real agents on real display servers, and a caller with a write token. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished, vi } from 'vitest';
import { hostToken } from '../../../src/profile/host-token.ts';
import { call } from '../../support/http.ts';
import { CLI } from '../../support/process.ts';

export const SECRETS = {
  MODEMATCH_HOST_SECRETS: 'a-secret-that-only-this-test-knows',
  MODEMATCH_WRITE_TOKENS: 'a-write-token',
};
export const soon = (check) => vi.waitFor(check, { timeout: 40_000, interval: 100 });
export const tokenOf = (id) => hostToken(SECRETS.MODEMATCH_HOST_SECRETS, id);

export const ask = (server, method, path) =>
  call(server, method, path, undefined, { authorization: `Bearer ${SECRETS.MODEMATCH_WRITE_TOKENS}` });
export const stateOf = async (server, id) =>
  (await ask(server, 'GET', '/profiles')).body.items.find((each) => each.id === id)?.state;
export const sizeOf = (mode) => `${mode?.width}x${mode?.height}`;

/** `flags` start with the command. Its host has the label `host=ID`. */
export function startOn(host, server, id, flags, env = {}) {
  const args = [CLI, ...flags, '--id', id, '--label', `host=${id}`, '--url', server.url];
  const child = spawn(process.execPath, args, { env: { ...host.env, MODEMATCH_TOKEN: tokenOf(id), ...env } });
  const exited = once(child, 'exit');
  const running = {
    child,
    said: '',
    /** Resolves to the exit code. */
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      return (await exited)[0];
    },
  };
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text) => Object.assign(running, { said: running.said + text }));
  onTestFinished(() => running.stop('SIGKILL'));
  return running;
}

/** Resolves once it has stored its profile, and is not silent. */
export async function agentOn(host, server, id, flags = [], env = {}) {
  const agent = startOn(host, server, id, ['agent', ...flags], env);
  await soon(async () => {
    if (!/^(Created|Replaced) /m.test(agent.said) || (await stateOf(server, id)) === 'silent')
      throw new Error(agent.said);
  });
  return agent;
}
