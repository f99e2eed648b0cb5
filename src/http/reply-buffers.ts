import type { ServerResponse } from 'node:http';

const BUFFER_BYTES = 256 * 1024;
const KEPT_BUFFERS = 16;

/** Lends buffers for the length of a reply. A fresh one for each large reply would cost more than filling it. */
export function replyBuffers(): (bytes: number, response: ServerResponse) => Buffer {
  const free: Buffer[] = [];
  return (bytes, response) => {
    if (bytes > BUFFER_BYTES) return Buffer.allocUnsafeSlow(bytes);
    const buffer = free.pop() ?? Buffer.allocUnsafeSlow(BUFFER_BYTES);
    // By then the system has the bytes. If the reply never finishes, the buffer is left to the collector.
    response.on('finish', () => free.length < KEPT_BUFFERS && free.push(buffer));
    return buffer;
  };
}
