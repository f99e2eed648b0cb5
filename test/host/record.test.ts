import { expect, test } from 'vitest';
import { captureHost } from '../../src/host/capture-host.ts';
import { record } from '../../src/host/verify/record.ts';
import { readRecording, recordingText } from '../../src/host/verify/recording.ts';
import { replay } from '../../src/host/verify/replay.ts';
import { desc, failing, fakeAdapter, fakeHost, fakeOutput, hostWith, NOT_FOUND } from './fake-host.ts';

const MODES = [desc(1280, 720, 60), desc(1920, 1080, [60000, 1001]), desc(1920, 1080, 120, { Stereo: 1 })];

const recorded = (host) => record(captureHost(host));

test('the same host gets the same requests every time', () => {
  expect(recorded(hostWith(fakeOutput(MODES)))).toEqual(recorded(hostWith(fakeOutput(MODES))));
});

test('the requests both give and leave open each member, and stray from the list', () => {
  const { calls } = recorded(hostWith(fakeOutput(MODES)));
  for (const member of ['width', 'refreshRate', 'format', 'scanlineOrdering', 'scaling', 'stereo']) {
    expect(new Set(calls.map(({ request }) => request[member] === undefined)).size, member).toBe(2);
  }
  expect(new Set(calls.map(({ device }) => device))).toEqual(
    new Set([undefined, 'D3D_FEATURE_LEVEL_9_1', 'D3D_FEATURE_LEVEL_12_1']),
  );
  expect(new Set(calls.map(({ request }) => request.width)).size).toBeGreaterThan(50);
});

test('every request is a valid call', () => {
  for (const { request, device } of recorded(hostWith(fakeOutput([desc(2, 2, 60)]))).calls) {
    expect(request.format ?? device).toBeDefined();
    expect(request.width > 0).toBe(request.height > 0);
  }
});

test("a call holds what Windows was asked, and Windows' answer to it", () => {
  const echo = (request, level) => ({ ...request, Height: level ?? 0 });
  const { calls } = recorded(hostWith(fakeOutput(MODES, { closestMode: echo })));
  const levels = { D3D_FEATURE_LEVEL_9_1: 0x9100, D3D_FEATURE_LEVEL_12_1: 0xc100 };
  for (const { request, device, answer } of JSON.parse(JSON.stringify(calls))) {
    expect(answer).toMatchObject({ ...request, height: levels[device] ?? 0 });
  }
});

test('a refusal is recorded as its HRESULT', () => {
  const { calls } = recorded(hostWith(fakeOutput(MODES, { closestMode: failing('Find', NOT_FOUND) })));
  expect(new Set(calls.map(({ answer, error }) => answer ?? error))).toEqual(new Set(['0x887A0002']));
});

test('an adapter with no device gets no request that needs one', () => {
  const { calls } = recorded(fakeHost([fakeAdapter(undefined, { supports: () => false })]));
  expect(calls.filter(({ device, request }) => device || !request.format)).toEqual([]);
});

test('each output that has modes answers its own calls, and the file replays them there', () => {
  const adapters = [
    fakeAdapter([], { software: true }),
    fakeAdapter([fakeOutput([desc(800, 600, 60)]), fakeOutput([])]),
    fakeAdapter([fakeOutput([desc(640, 480, 75)])]),
  ];
  const recording = readRecording(Buffer.from(recordingText(recorded(fakeHost(adapters)))));
  expect(new Set(recording.calls.map(({ output, answer }) => `${output}: ${answer.width}`))).toEqual(
    new Set(['0: 800', '2: 640']),
  );
  // An output with one mode has only one answer.
  expect(replay(recording)).toMatchObject({ total: 1000, agreed: 1000 });
});
