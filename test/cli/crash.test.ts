import { expect, it } from 'vitest';
import { serverForTest } from '../support/process.ts';

it.skipIf(process.platform === 'win32')('lets a native crash end the process', async () => {
  const server = await serverForTest();
  // A process that a signal ends has no exit code.
  expect(await server.stop('SIGABRT')).toBe(null);
});
