/** Against a simulated user32, whose offsets and numbers are those of wingdi.h. */
import { beforeEach, expect, test, vi } from 'vitest';
import { displaySignal, friendlyNameOf, supportsHdr } from '../../src/host/windows/display-config.ts';

const [ACCESS_DENIED, NOT_SUPPORTED, INSUFFICIENT_BUFFER] = [5, 50, 122];
const [PATH_BYTES, FIRST_MONITOR_ID] = [72, 100];

let windows;
beforeEach(() => {
  // `arrivals` displays come one by one, each just after the paths were counted.
  windows = { displays: 1, arrivals: 0, error: 0, colour: {} };
});

const user32 = {
  GetDisplayConfigBufferSizes(_flags, pathCount) {
    pathCount[0] = windows.displays;
    if (windows.arrivals-- > 0) windows.displays++;
    return 0;
  },
  QueryDisplayConfig(_flags, pathCount, paths) {
    if (pathCount[0] < windows.displays) return INSUFFICIENT_BUFFER;
    for (let index = 0; index < windows.displays; index++) {
      const members = { 8: index + 1, 28: FIRST_MONITOR_ID + index, 48: 60_000, 52: 1001, 56: 1 };
      for (const [at, value] of Object.entries(members)) paths.writeUInt32LE(value, index * PATH_BYTES + Number(at));
    }
    return windows.error;
  },
  DisplayConfigGetDeviceInfo(packet) {
    const [type, size, id] = [0, 4, 16].map((at) => packet.readUInt32LE(at));
    expect([size, packet.length]).toEqual(Array(2).fill({ 1: 84, 2: 420, 9: 32, 15: 36 }[type]));
    if (type === 1) packet.write(`DISPLAY${id}`, 20, 'utf16le');
    else if (type === 2) packet.write(`Plug ${id}`, 36, 'utf16le');
    else if (id === FIRST_MONITOR_ID && type in windows.colour) packet.writeUInt32LE(windows.colour[type], 20);
    else return NOT_SUPPORTED;
    return 0;
  },
};

vi.mock('../../src/host/windows/calls.ts', async (original) => ({
  ...(await original()),
  callFunction: (name, ...args) => user32[name](...args),
}));

test('displays that arrive during the query are found', () => {
  windows.arrivals = 2;
  expect(displaySignal('DISPLAY3')).toEqual({
    refreshRate: { numerator: 60_000, denominator: 1001 },
    scanlineOrdering: 1,
  });
});

test("an output's monitor has its friendly name", () => {
  windows.displays = 2;
  expect([friendlyNameOf('DISPLAY2'), friendlyNameOf('DISPLAY3')]).toEqual(['Plug 101', undefined]);
});

test('displays that never settle are an error, not a guess', () => {
  windows.arrivals = Number.POSITIVE_INFINITY;
  expect(() => displaySignal('DISPLAY1')).toThrow(/ERROR_INSUFFICIENT_BUFFER.*capture again/);
});

test('a refused query tells nothing', () => {
  Object.assign(windows, { error: ACCESS_DENIED, colour: { 9: 1 } });
  expect([displaySignal('DISPLAY1'), supportsHdr('DISPLAY1')]).toEqual([undefined, undefined]);
});

test.each([
  ['a Windows without advanced colour', {}, undefined],
  ['an SDR monitor', { 9: 0b000 }, false],
  ['an HDR monitor with HDR off', { 9: 0b001 }, true],
  ['an HDR monitor with HDR on', { 9: 0b011 }, true],
  ['an SDR monitor with managed colours', { 9: 0b111 }, false],
  ['the same on 24H2', { 9: 0b111, 15: 0b1100_0011 }, false],
  ['an HDR monitor with managed colours and HDR off on 24H2', { 9: 0b111, 15: 0b1101_0011 }, true],
])('HDR support is read for %s', (_, colour, expected) => {
  windows.colour = colour;
  expect(supportsHdr('DISPLAY1')).toBe(expected);
});
