import koffi from 'koffi';
import { afterEach, expect, test } from 'vitest';
import { check, withObjects } from '../../src/host/windows/calls.ts';

const Release = koffi.pointer(koffi.proto('__stdcall', null, 'uint32', ['void *']));
const callbacks: bigint[] = [];

afterEach(() => callbacks.splice(0).forEach(koffi.unregister));

/** A COM object in native memory: a pointer to a table whose third entry is Release. */
function comObject(onRelease: () => number): bigint {
  const [object, table] = [koffi.alloc('void *', 1), koffi.alloc('void *', 3)];
  callbacks.push(koffi.register(onRelease, Release));
  koffi.encode(table, 2 * koffi.sizeof('void *'), 'void *', callbacks.at(-1));
  koffi.encode(object, 'void *', table);
  return object;
}

test('objects are released once each, the last one first, after their use', () => {
  const events: string[] = [];
  withObjects((own) => {
    for (const name of ['factory', 'adapter']) own(comObject(() => events.push(name)));
    events.push('use');
  });
  expect(events).toEqual(['use', 'adapter', 'factory']);
});

test('objects are released when a call fails', () => {
  const released: string[] = [];
  const capture = () =>
    withObjects((own) => {
      own(comObject(() => released.push('factory')));
      check('IDXGIAdapter1::EnumOutputs', 0x887a0022);
    });
  expect(capture).toThrow('IDXGIAdapter1::EnumOutputs failed with DXGI_ERROR_NOT_CURRENTLY_AVAILABLE (0x887A0022).');
  expect(released).toEqual(['factory']);
});
