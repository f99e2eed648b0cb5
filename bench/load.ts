/**
 * Load on loopback, bounded in time. It writes ready-made bytes to plain sockets: an HTTP client in Node is slower
 * than the server, and would make every server look the same.
 */
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

export function httpRequest(method: string, path: string, body?: string): Buffer {
  const content =
    body === undefined ? '' : `content-type: application/json\r\ncontent-length: ${Buffer.byteLength(body)}\r\n`;
  return Buffer.from(`${method} ${path} HTTP/1.1\r\nhost: localhost\r\n${content}\r\n${body ?? ''}`);
}

const readBuffer = Buffer.allocUnsafe(1 << 20);

/** A socket with one request under way at a time. A reply that is no success ends the benchmark. */
async function connection(port: number, onReply: (socket: Socket) => void): Promise<Socket> {
  let awaited = 0;
  function callback(length: number): boolean {
    if (awaited === 0) {
      const head = readBuffer.toString('latin1', 0, readBuffer.indexOf('\r\n\r\n') + 4);
      if (!head.startsWith('HTTP/1.1 2'))
        throw new Error(`The server refused: ${readBuffer.toString('utf8', 0, length)}`);
      awaited = head.length + Number.parseInt(head.slice(head.indexOf('content-length: ') + 16), 10);
    }
    awaited -= length;
    if (awaited === 0) onReply(socket);
    return true;
  }
  const socket = connect({ host: '127.0.0.1', port, noDelay: true, onread: { buffer: readBuffer, callback } });
  await once(socket, 'connect');
  return socket;
}

export interface Workload {
  readonly port: number;
  readonly requests: readonly Buffer[];
  readonly connections?: number;
}

export interface Throughput {
  readonly perSecond: number;
  /** The share of a core that this generator used. Near 1, it was the limit and not the server. */
  readonly generatorBusy: number;
}

/** Sends as fast as the server answers. */
export async function saturate({ port, requests, connections = 32 }: Workload, ms: number): Promise<Throughput> {
  const first = Math.floor(Math.random() * requests.length);
  let sent = 0;
  let running = true;
  const send = (socket: Socket): unknown =>
    running ? socket.write(requests[(first + sent++) % requests.length] as Buffer) : socket.destroy();
  const sockets = await Promise.all(Array.from({ length: connections }, () => connection(port, send)));
  const [start, cpu] = [performance.now(), process.cpuUsage()];
  sockets.forEach(send);
  await sleep(ms);
  running = false;
  await Promise.all(sockets.map((socket) => once(socket, 'close')));
  const [elapsed, { user, system }] = [performance.now() - start, process.cpuUsage(cpu)];
  return { perSecond: (1000 * sent) / elapsed, generatorBusy: (user + system) / 1000 / elapsed };
}

export interface Latency {
  readonly sentAt: number;
  readonly ms: number;
}

const STEADY_CONNECTIONS = 400;
const STEADY_LIMIT_MS = 120_000;

/** Sends at a fixed rate while `work` runs, without waiting for replies, so that a stall shows in every request it meets. */
export async function steady(
  { port, requests }: Workload,
  perSecond: number,
  work: () => Promise<unknown>,
): Promise<Latency[]> {
  const latencies: Latency[] = [];
  const underWay = new Map<Socket, number>();
  const waiting: number[] = [];
  function onReply(socket: Socket): void {
    const sentAt = underWay.get(socket) as number;
    latencies.push({ sentAt, ms: performance.now() - sentAt });
    underWay.delete(socket);
    idle.push(socket);
  }
  const idle: Socket[] = await Promise.all(Array.from({ length: STEADY_CONNECTIONS }, () => connection(port, onReply)));

  let running = true;
  const worked = work().finally(() => {
    running = false;
  });
  const start = performance.now();
  for (
    let due = 0, sent = 0;
    (running || underWay.size > 0) && performance.now() - start < STEADY_LIMIT_MS;
    await sleep(1)
  ) {
    for (; running && due < ((performance.now() - start) * perSecond) / 1000; due++) waiting.push(performance.now());
    while (waiting.length > 0 && idle.length > 0) {
      const socket = idle.pop() as Socket;
      underWay.set(socket, waiting.shift() as number);
      socket.write(requests[sent++ % requests.length] as Buffer);
    }
  }
  await worked;
  for (const socket of [...idle, ...underWay.keys()]) socket.destroy();
  return latencies;
}
