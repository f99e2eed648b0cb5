import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { readable, welcome } from '../../src/cli/server/log.ts';
import { Snapshot } from '../../src/registry/snapshot.ts';
import { useApp } from '../support/app.ts';
import { hostJson } from '../support/modes.ts';
import { has, onPath } from '../support/needs.ts';

const service = useApp({ readTokens: ['reader'], writeTokens: ['writer'] });

it.each([
  [{ msg: 'answered', method: 'PUT', path: '/a', status: 201, ms: 2.5, reqId: 'r1' }, 'PUT /a 201 2.5 ms (r1)'],
  [{ msg: 'refused', status: 408, reason: 'request-timeout' }, '408 request-timeout'],
  [{ msg: 'Shutting down.', signal: 'SIGINT', pid: 7 }, 'Shutting down. signal="SIGINT"'],
  [{ msg: 'Down.', err: { message: 'a\x1b[2J\nb', stack: 'long' } }, 'Down.\n    a\\u001b[2J\\u000ab'],
  [{ msg: 'refused', path: '/\x9b31m\u202e', status: 404 }, '/\\u009b31m\\u202e 404'],
])('words %j for a terminal', (entry, line) => {
  expect(readable(entry)).toBe(line);
});

it.skipIf(!has('curl and sh', onPath('curl') && onPath('sh')))('suggests a call that works', async () => {
  await service.put('/profiles/a-first', hostJson(['8x8@60'], { available: false }), {
    authorization: 'Bearer writer',
  });
  for (const [snapshot, member] of [
    [service.registry.snapshot, 'mode'],
    [new Snapshot(), 'items'],
  ]) {
    const [command] = /curl .*/.exec(welcome(service.url, snapshot, true));
    const { stdout } = await promisify(execFile)('sh', ['-c', command], { env: { ...process.env, TOKEN: 'reader' } });
    expect(JSON.parse(stdout)).toHaveProperty(member);
  }
});
