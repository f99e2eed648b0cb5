/**
 * A refusal can be sent while its request is still arriving. Were the connection closed then, a client that is still
 * writing would get EPIPE or a reset in place of the reply (RFC 9112, 9.6).
 */

import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { PassThrough, type Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { ordinary } from '../../pacer.ts';

/** A client that pauses for this long has seen the reply. One that never pauses meets the request timeout. */
const SILENCE_MS = 2000;
const BYTES_PER_SLICE = 512 * 1024;

const lingering = new WeakSet<Socket>();

export function hasBody({ headers }: Pick<IncomingMessage, 'headers'>): boolean {
  return Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined;
}

/** Lets a body flow, a part in each slice. Node would read 2 MiB of every body in one turn. */
export function readInSlices(body: Readable): void {
  let bytes = 0;
  body.resume().on('data', (chunk: Buffer) => {
    bytes += chunk.length;
    if (bytes < BYTES_PER_SLICE) return;
    bytes = 0;
    body.pause();
    void ordinary.slice().then(() => body.resume());
  });
}

/** Whether the request that is arriving on this socket has had its reply. */
export function isLingering(socket: Socket): boolean {
  return lingering.has(socket);
}

/** Sends the whole body at once, but ends the reply only when the rest of the request has been read and dropped. */
export function sendAndLinger(reply: FastifyReply, body: Buffer): void {
  const request = reply.request.raw;
  // A request from `inject` has no connection, and no `complete`.
  if (request.complete !== false || request.destroyed || !hasBody(request)) return void reply.send(body);
  const stream = new PassThrough();
  stream.write(body);
  reply.header('content-length', body.length).send(stream);
  lingering.add(request.socket.setTimeout(SILENCE_MS));
  readInSlices(request);
  request.once('end', () => {
    lingering.delete(request.socket.setTimeout(0));
    stream.end();
  });
}
