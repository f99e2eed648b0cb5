/** Two replicas on PostgreSQL and two hosts, while agents and replicas are killed and replies are dropped. */
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { seeded } from '../../../bench/random.ts';
import { FULL, has, onPath } from '../../support/needs.ts';
import { startPostgres } from '../../support/postgres.ts';
import { serverForTest } from '../../support/process.ts';
import { hasXorg, waylandMachine, xorgMachine } from '../apply/machine.ts';
import { ask, SECRETS, sizeOf, soon, startOn } from './fleet.ts';

const ROUNDS = 12;

/** Sends each request to either replica, and drops one reply in six. */
async function balancerOf(replicas) {
  const random = seeded(7);
  const server = createServer((incoming, outgoing) => {
    const { url, method, headers } = incoming;
    const isDropped = random.below(6) === 0;
    const sent = request(random.pick(replicas).url + url, { method, headers, agent: false }, (reply) => {
      if (isDropped) outgoing.destroy();
      else reply.on('error', () => outgoing.destroy()).pipe(outgoing.writeHead(reply.statusCode, reply.headers));
    });
    outgoing.on('close', () => sent.destroy());
    incoming.pipe(sent.on('error', () => outgoing.destroy()));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}` };
}

test.skipIf(!FULL || !hasXorg() || !has('sway', onPath('sway')))(
  "each display settles in its claim's mode or as it first was, and is in any mode that a waiting call returns",
  { timeout: 600_000 },
  async () => {
    const postgres = await startPostgres();
    onTestFinished(() => postgres.stop());
    const env = { ...SECRETS, DATABASE_URL: await postgres.createDatabase() };
    const replicas = [await serverForTest({ env }), await serverForTest({ env })];
    const balancer = await balancerOf(replicas);
    const [x, sway] = [await xorgMachine(), await waylandMachine('sway')];
    const swayOutput = () => JSON.parse(sway.tool('swaymsg', '-t', 'get_outputs'))[0];
    const random = seeded(32);

    /** As a caller does, it repeats a call until it gets an answer that it can use. */
    const insist = (method, path, isUsable) =>
      soon(async () => {
        const { status, body } = await ask(balancer, method, path);
        if (!isUsable(status, body)) throw new Error(`${method} ${path}: ${status} ${JSON.stringify(body)}`);
        return body;
      });

    async function killReplica(index) {
      await replicas[index].stop('SIGKILL');
      replicas[index] = await serverForTest({ env });
    }

    async function stream(id, host, size, all) {
      const [first, startAgent] = [all(), () => startOn(host, balancer, id, ['agent', '--add', '--every', '3'])];
      let agent = startAgent();
      async function killAgent() {
        await agent.stop('SIGKILL');
        agent = startAgent();
      }
      /** Makes a call while the agent dies: before it, or as soon as it next says anything. */
      async function beset(calling) {
        const fault = random.below(3);
        if (fault === 0) await killAgent();
        const killed = fault === 1 && new Promise((done) => agent.child.stdout.once('data', done));
        const called = calling();
        if (killed) await Promise.race([killed, called]).then(killAgent);
        return called;
      }
      async function expectDisplay(method, path) {
        const client = `${800 + 2 * random.below(600)}x${600 + 2 * random.below(300)}`;
        const calling = () => insist(method, `${path}&client=${client}@60&wait=5`, (_, body) => body.display?.mode);
        const { mode, display } = await beset(calling);
        expect([sizeOf(mode), sizeOf(display.mode), size()]).toEqual([client, client, client]);
      }

      for (let round = 0; round < ROUNDS; round++) {
        const path = `/claims/${id}-${round}`;
        const restarted = id === 'x' && round % 3 === 1 && killReplica(round % 2);
        await expectDisplay('PUT', `${path}?label=host=${id}&ttl=600`);
        await expectDisplay('POST', `${path}/resize?align=2`);
        await beset(() => insist('DELETE', path, (status) => status === 204));
        if (round % 3 === 2) {
          const brief = await insist(
            'PUT',
            `${path}-brief?label=host=${id}&client=900x700@60&ttl=2`,
            (status) => status < 300,
          );
          await insist('GET', `/claims/${brief.id}?wait=1`, (status) => status === 404);
        }
        // In the other rounds the next claim may come before the agent has seen this one's end.
        if (round % 3 !== 0) await soon(() => expect([all(), host.stateFiles()]).toEqual([first, []]));
        await restarted;
      }
    }

    await Promise.all([
      stream('x', x, () => x.shown().split('@')[0], x.everything),
      stream('sway', sway, () => sizeOf(swayOutput().current_mode), swayOutput),
    ]);
  },
);
