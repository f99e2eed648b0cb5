/** HTTP written by hand, for what no client library would send. */
import { once } from 'node:events';
import { connect } from 'node:net';
import { onTestFinished, vi } from 'vitest';

/** Sends the head of a request. `received(text)` waits until that has come, and resolves to all that has. */
export async function begin(url, line, headers = {}, host = '127.0.0.1') {
  const socket = connect(new URL(url).port, host).setEncoding('latin1');
  onTestFinished(() => void socket.destroy());
  let all = '';
  socket.on('data', (text) => {
    all += text;
  });
  await once(socket, 'connect');
  const fields = Object.entries({ host: 'localhost', ...headers }).map((pair) => `${pair.join(': ')}\r\n`);
  socket.write(`${line} HTTP/1.1\r\n${fields.join('')}\r\n`);
  const received = (text) => vi.waitUntil(() => all.includes(text) && all, { timeout: 30_000, interval: 10 });
  return { socket, received };
}
