import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { ModeList } from '../../../src/modes/mode-list.ts';
import { mapOutputs } from '../../../src/profile/profile.ts';
import { useApp } from '../../support/app.ts';
import { manyModes, profileWith } from '../../support/large.ts';
import { begin } from '../../support/sockets.ts';

const service = useApp();
const COUNT = 4800;
beforeAll(() => service.put('/profiles/long', profileWith(manyModes(COUNT))));

/** 480 widths with 10 heights each, in list order. */
const SIZES = Array.from({ length: COUNT }, (_, n) => `${1 + Math.floor(n / 10)}x${1 + (n % 10)}`).join();

it.each([
  '/profiles/long',
  '/outputs/long.0',
  '/outputs/long.0/modes',
  '/outputs/long.0/legacy/modes',
  '/profiles/long/d3d9/adapters/0/modes?format=X8R8G8B8',
])('streams all of %s', async (url) => {
  const { body, headers } = await service.get(url);
  const { modes } = body.adapters?.[0].outputs[0] ?? body;
  expect(headers['transfer-encoding']).toBe('chunked');
  expect(modes.map(({ width, height }) => `${width}x${height}`).join()).toBe(SIZES);
});

it('states the length of a short reply', async () => {
  const { headers, text } = await service.get('/profiles/gtx-1070');
  expect(Number(headers['content-length'])).toBe(text.length);
});

it('makes no more of a reply than its client has room for, and none for a HEAD', async () => {
  // 64 outputs of 10 slices each: 58 MB, far more than the system buffers.
  await service.put('/profiles/wide/import', '64\n8, 8, 60\n');
  const { list } = service.registry.snapshot.output('long.0');
  await service.registry.update({ profileId: 'wide' }, ({ profile }) =>
    mapOutputs(profile, (each) => ({ ...each, list })),
  );
  const slices = vi.spyOn(ModeList.prototype, 'storedModes');
  onTestFinished(() => slices.mockRestore());

  expect((await fetch(`${service.url}/profiles/wide`, { method: 'HEAD' })).status).toBe(200);
  const accepted = once(service.app.server, 'connection');
  (await begin(service.url, 'GET /profiles/wide')).socket.pause();
  const [serverSide] = await accepted;
  await vi.waitUntil(() => serverSide.writableLength > 0, { timeout: 30_000 });
  for (let turn = 0; turn < 1000; turn++) await nextTurn();
  expect(slices.mock.calls.length).toBeLessThan(320);
});
