/** An output's own limits, and the modes that it creates. */
import { describe, expect, it } from 'vitest';
import { advise, closestMatch, listModes } from '../../src/index.ts';
import { brief, hostJson, mode, reasonOf } from '../support/modes.ts';

const MODES = ['1280x720@60', '1920x1080@60', '3840x2160@60'];
const told = (match) => `${brief(match.mode)}${match.created ? ' created' : ''}`;
const ask = (output, client, options, modes = MODES) =>
  closestMatch(hostJson(modes, output), mode(client), { policy: 'streaming', ...options });

describe("an output's limits", () => {
  it.each([
    [{ maxWidth: 1920 }, {}, '1920x1080@60'],
    [{ maxWidth: 1920 }, { maxWidth: 4096 }, '1920x1080@60'],
    [{ maxWidth: 1920 }, { maxWidth: 1280 }, '1280x720@60'],
    [{ maxHeight: 720 }, { maxWidth: 1920 }, '1280x720@60'],
  ])('%j and a request for %j give %s', (output, options, expected) => {
    expect(told(ask(output, '3840x2160@60', options))).toBe(expected);
  });

  it('are named by explain and by a refusal', () => {
    const { steps } = ask({ maxWidth: 1920 }, '3840x2160@60', { explain: true });
    expect(steps).toContainEqual({ member: 'maxSize', target: '1920xany', source: 'output', candidates: 2 });
    expect(() => ask({ maxWidth: 1920 }, '3840x2160@60', { policy: 'at-least' })).toThrow(
      /maxWidth=1920.*output's limits/,
    );
  });

  it('bound what advice adds', () => {
    const { add } = advise(hostJson(MODES, { maxWidth: 1920 }), { client: '3840x1600@60' });
    expect(add.map(brief)).toEqual(['1920x800@60']);
  });
});

describe('an output that creates modes', () => {
  const creates = { createsModes: true };

  it.each([
    ['2556x1179@120', {}, '2556x1179@120 created'],
    ['2556x1179@120', { align: 2 }, '2556x1178@120 created'],
    ['2556x1179@120', { align: 2, maxWidth: 1278 }, '1278x588@120 created'],
    ['1280x800@60', { policy: 'at-least' }, '1280x800@60 created'],
    ['1920x1080@75', {}, '1920x1080@75 created'],
    // A listed mode shows these as evenly.
    ['1920x1080@59.94', {}, '1920x1080@60'],
    ['1920x1080@30', {}, '1920x1080@60'],
    // No monitor is so slow, and a created mode is progressive.
    ['1280x800@20', {}, '1280x720@60'],
    ['1280x800@60 upper', {}, '1280x720@60'],
  ])('answers %s with %j by %s', (client, options, expected) => {
    expect(told(ask(creates, client, options))).toBe(expected);
  });

  it('needs no listed mode, and takes an interlaced one for no substitute', () => {
    const answers = [[], ['800x600@60 upper']].map((modes) => ask(creates, '800x600@60', {}, modes));
    expect(answers).toMatchObject(Array(2).fill({ created: true, exact: true, fit: { score: 1 } }));
  });

  it('lists its best modes as the alternatives', () => {
    expect(ask(creates, '1280x800@60', { alternatives: 1 }).alternatives.map(told)).toEqual(['1280x720@60']);
  });

  it.each([
    ['a smaller mode for at-least', { maxWidth: 1920 }, '2560x1440@60', { policy: 'at-least' }],
    ['a format that it lacks', {}, '800x600@60 R10G10B10A2_UNORM', {}],
    ['HDR that it lacks', {}, '800x600@60', { hdr: 'require' }],
    ['a format that the device does not scan out', {}, '800x600@60 B8G8R8A8_UNORM', { device: '10_0' }],
    ['stereo', {}, '800x600@60 stereo', {}],
  ])('does not create %s', (_name, output, client, options) => {
    const adapter = { scanOutFormats: ['R8G8B8A8_UNORM'] };
    expect(reasonOf(() => ask({ ...creates, ...output, adapter }, client, options))).toBe('no-matching-mode');
  });

  it("is led to a listed mode by Sunshine's table, which can create none", () => {
    const { clients } = advise(hostJson(MODES, creates), { client: '1280x800@60', target: 'sunshine', maxNewModes: 0 });
    expect(told(clients[0].after)).toBe('1280x720@60');
  });

  it('is advised to add nothing that it would create', () => {
    const { add, clients, warnings } = advise(hostJson(MODES, creates), { client: ['iphone-15-pro', '1920x1080@60'] });
    expect([add, warnings]).toEqual([[], []]);
    expect(clients.map(({ after }) => told(after))).toEqual(['2556x1178@120 created', '1920x1080@60']);
  });
});

it("Windows' rules see neither", () => {
  const [plain, set] = [hostJson(MODES), hostJson(MODES, { createsModes: true, maxWidth: 1280, maxHeight: 720 })];
  const answers = (profile) => [listModes(profile), closestMatch(profile, mode('3800x2000@60 R8G8B8A8_UNORM'))];
  expect(answers(set)).toEqual(answers(plain));
});
