/**
 * Load on loopback, bounded in time. It writes ready-made bytes to plain sockets: an HTTP client in Node is slower
 * than the server, and would make every server look the same.
 */
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Server } from './processes.ts';

const REPLY_LIMIT_MS = 30_000;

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
      awaited = head.length + Number(/content-length: (\d+)/.exec(head)?.[1] ?? 0);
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
  readonly server: Server;
  readonly requests: readonly Buffer[];
  readonly connections?: number;
}

export interface Load {
  /** Sends as fast as the server answers. Resolves to the requests per second. */
  run(ms: number): Promise<number>;
  /** The share of all runs that the server spent on a core. Well below 1, it was not the limit. */
  serverBusy(): number;
  sent(): number;
  close(): void;
}

export async function openLoad({ server, requests, connections = 32 }: Workload): Promise<Load> {
  let [sent, underWay, deadline, totalMs, busyMs] = [0, 0, 0, 0, 0];
  function send(socket: Socket): void {
    if (performance.now() < deadline) socket.write(requests[sent++ % requests.length] as Buffer);
    else underWay--;
  }
  const sockets = await Promise.all(Array.from({ length: connections }, () => connection(server.port, send)));
  return {
    async run(ms) {
      const [cpuBefore, start, sentBefore] = [server.cpuMs(), performance.now(), sent];
      [deadline, underWay] = [start + ms, connections];
      sockets.forEach(send);
      // Never sleeps: waking this process would cost the server more than a request does, and hide all differences.
      while (underWay > 0) {
        if (performance.now() > deadline + REPLY_LIMIT_MS) throw new Error('The server stopped answering.');
        await nextTurn();
      }
      const elapsed = performance.now() - start;
      [totalMs, busyMs] = [totalMs + elapsed, busyMs + server.cpuMs() - cpuBefore];
      return (1000 * (sent - sentBefore)) / elapsed;
    },
    serverBusy: () => busyMs / totalMs,
    sent: () => sent,
    close() {
      for (const socket of sockets) socket.destroy();
    },
  };
}

export interface Latency {
  readonly sentAt: number;
  readonly ms: number;
}

const STEADY_CONNECTIONS = 400;
const STEADY_LIMIT_MS = 300_000;

/** Sends at a fixed rate while `work` runs, without waiting for replies, so that a stall shows in every request it meets. */
export async function steady(
  { server, requests }: Workload,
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
  const idle: Socket[] = await Promise.all(
    Array.from({ length: STEADY_CONNECTIONS }, () => connection(server.port, onReply)),
  );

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
      const socket = idle.shift() as Socket;
      underWay.set(socket, waiting.shift() as number);
      socket.write(requests[sent++ % requests.length] as Buffer);
    }
  }
  await worked;
  for (const socket of [...idle, ...underWay.keys()]) socket.destroy();
  return latencies;
}
