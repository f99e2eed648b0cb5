import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/**
 * A relay on loopback. While `silent` it is a cut cable: no bytes pass and nothing is closed. Setting `target` leads
 * new connections to another port, as a change of DNS does.
 */
export async function relayTo(port) {
  const relay = { silent: false, target: port };
  const server = createServer((client) => {
    const upstream = connect(relay.target, '127.0.0.1');
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      from
        .on('data', (bytes) => relay.silent || to.write(bytes))
        .on('error', () => {})
        .on('close', () => to.destroy());
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return Object.assign(relay, { port: server.address().port });
}
