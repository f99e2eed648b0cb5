import { describe, expect, test } from 'vitest';
import { readRecording } from '../../src/host/verify/recording.ts';
import { replay } from '../../src/host/verify/replay.ts';
import { percentText, reportText } from '../../src/host/verify/report.ts';
import { AGREEING, answer, callAnswered, recordingOf } from './recordings.ts';

const read = (json: unknown) => readRecording(Buffer.from(JSON.stringify(json)));
const verdictOn = (...calls: object[]) => replay(read(recordingOf(...calls)));
const lackingFormat = { output: 0, request: { format: 'R16G16B16A16_FLOAT' } };

describe('agreement', () => {
  test.each([
    ['the same mode', AGREEING],
    ['the same rate spelt otherwise', callAnswered(answer(1920, 1080, 0, { refreshRate: '120000/1000' }))],
    ['the same error', { ...lackingFormat, error: '0x887a0002' }],
    ['the same mode for a device', { output: 0, request: {}, device: '11_0', answer: answer(1920, 1080, 60) }],
  ])('%s agrees', (_, call) => {
    expect(verdictOn(call)).toEqual({ total: 1, agreed: 1, disagreements: [] });
  });

  test.each([
    ['another error', 'error', { ...lackingFormat, error: '0x80004005' }],
    ['a mode for our error', 'error', { ...lackingFormat, answer: AGREEING.answer }],
    ['an error for our mode', 'error', { ...AGREEING, answer: undefined, error: '0x887A0002' }],
    ['a stereo mode', 'stereo', callAnswered(answer(1920, 1080, 120, { stereo: true }))],
    ['another ordering', 'scanlineOrdering', callAnswered(answer(1920, 1080, 120, { scanlineOrdering: 2 }))],
    ['another scaling and size', 'scaling', callAnswered(answer(1280, 720, 120, { scaling: 1 }))],
    ['another format', 'format', callAnswered(answer(1920, 1080, 120, { format: 28 }))],
    ['another size and rate', 'resolution', callAnswered(answer(1280, 720, 100))],
    ['another rate', 'refreshRate', callAnswered(answer(1920, 1080, 60))],
    ['a rate of 0/0', 'refreshRate', callAnswered(answer(1920, 1080, 0, { refreshRate: '0/0' }))],
  ])('%s disagrees, under %s', (_, group, call) => {
    expect(verdictOn(AGREEING, call)).toMatchObject({ total: 2, agreed: 1, disagreements: [{ group, index: 1 }] });
  });
});

describe('the report', () => {
  test('it gives the share, then each group with its count and at most three examples', () => {
    const otherSize = callAnswered(answer(1280, 720, 100));
    const text = reportText(verdictOn(AGREEING, callAnswered(answer(1920, 1080, 60)), ...Array(4).fill(otherSize)));
    expect(text.split('\n').slice(0, 7)).toEqual([
      '1 of 6 answers agree (16.6%).',
      '',
      'resolution: 4 disagree',
      '  calls[2], output 0',
      '    request    B8G8R8A8_UNORM 1900x1000 100 Hz',
      '    recorded   PROGRESSIVE B8G8R8A8_UNORM 1280x720 100 Hz',
      '    modematch  PROGRESSIVE B8G8R8A8_UNORM 1920x1080 120 Hz',
    ]);
    expect(text).toContain('refreshRate: 1 disagree');
    expect(text.match(/calls\[\d\]/g)).toEqual(['calls[2]', 'calls[3]', 'calls[4]', 'calls[1]']);
  });

  test('only full agreement reads 100%', () => {
    expect([9999, 10_000].map((agreed) => percentText({ agreed, total: 10_000 }))).toEqual(['99.9%', '100%']);
  });
});

describe('the file', () => {
  const good = recordingOf(AGREEING);

  test.each(['utf8', 'utf16le'])('it is read as %s with a byte-order mark', (encoding) => {
    expect(replay(readRecording(Buffer.from(`\ufeff${JSON.stringify(good)}\r\n`, encoding))).agreed).toBe(1);
  });

  test.each([
    ['no calls', recordingOf(), /calls is empty/],
    ['a profile in place of a recording', good.profile, /no recording.*capture --record/],
    ['null', null, /no recording/],
    ['a later version', { version: 2, sessions: [] }, /version is 2 but this modematch reads 1/],
    ['a version that is no number', { ...good, version: '2' }, /version is "2". Give a whole number/],
    ['no profile', { ...good, profile: undefined }, /profile is missing/],
    ['a call to an output that is not there', recordingOf({ ...AGREEING, output: 1 }), /calls\[0\].output is 1/],
    ['a call with no outcome', recordingOf(AGREEING, lackingFormat), /calls\[1\] has neither/],
    ['a call with two outcomes', recordingOf({ ...AGREEING, error: '0x887A0002' }), /calls\[0\] has both/],
    ['S_OK as an error', recordingOf({ ...lackingFormat, error: '0x00000000' }), /failing HRESULT/],
    ['half an answer', recordingOf(callAnswered({ width: 1920 })), /calls\[0\].answer.height is missing/],
  ])('%s is refused', (_, json, message) => {
    expect(() => read(json)).toThrow(message);
  });

  test('a file that is empty or cut short is refused', () => {
    expect(() => readRecording(Buffer.from('\r\n'))).toThrow(/is empty/);
    expect(() => readRecording(Buffer.from(JSON.stringify(good).slice(0, -9)))).toThrow(/not JSON/);
  });
});
