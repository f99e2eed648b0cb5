import { describe, expect, it } from 'vitest';
import { closestMatch } from '../../src/streaming/closest-match.ts';
import { brief, display, reasonOf, request } from '../support/modes.ts';

const [TEN_BIT, FP16, BGRA, RGBA] = ['R10G10B10A2_UNORM', 'R16G16B16A16_FLOAT', 'B8G8R8A8_UNORM', 'R8G8B8A8_UNORM'];

describe.each(['at-least', 'streaming'])('under %s', (policy) => {
  const ask = (modes, text, options, output) =>
    closestMatch(display(modes.split(','), output), request(text), { policy, ...options });

  describe('align', () => {
    it('leaves out odd modes, and explains it', () => {
      const { mode, steps } = ask('2577x1224@60,2700x1224@60', '2577x1224@60', { align: 2, explain: true });
      expect(brief(mode)).toBe('2700x1224@60');
      expect(steps[1]).toEqual({ member: 'align', target: '2', source: 'request', candidates: 1 });
    });

    it("rounds the client's sides down, or the desktop's", () => {
      const modes = '2556x1178@120,2556x1180@120';
      expect(ask(modes, '2556x1179@120', { align: 2 })).toMatchObject({ mode: { height: 1178 }, exact: true });
      expect(ask(modes, '', { align: 2 }, { desktop: '2556x1179@120' }).mode.height).toBe(1178);
    });

    it('names itself when it leaves no mode, or no screen', () => {
      expect(() => ask('1920x1080@60', '1920x1080@60', { align: 16 })).toThrow(/within align=16 serves 1920x1072/);
      expect(() => ask('1920x1080@60', '800x600@60', { align: 601 })).toThrow(/align is 601.*800x600/);
    });
  });

  describe('rotate', () => {
    it('gives the listed mode, and judges it turned', () => {
      const match = ask('800x600@60,1920x1080@60', '1080x1920@60', { rotate: true });
      expect([brief(match.mode), match.rotated, match.exact]).toEqual(['1920x1080@60', true, true]);
    });

    it('leaves a tie unturned', () => {
      const match = ask('1080x1920@60,1920x1080@60', '1920x1080@60', { rotate: true, alternatives: 5 });
      const all = [match, ...match.alternatives].map(({ mode, rotated }) => [brief(mode), rotated]);
      expect(all).toEqual([
        ['1920x1080@60', false],
        ['1080x1920@60', true],
      ]);
    });

    it('holds the turned picture to the size limit', () => {
      const options = { rotate: true, maxWidth: 1080 };
      expect(brief(ask('1920x1080@60,2560x1440@60', '720x1280@60', options).mode)).toBe('1920x1080@60');
    });
  });

  describe('hdr', () => {
    const hdrDesktop = { formats: [FP16, TEN_BIT, RGBA, BGRA], desktop: `800x600@60 ${FP16}` };
    const tenBitSdr = { formats: [TEN_BIT, RGBA], hdr: false };

    it.each([
      ['require', hdrDesktop, TEN_BIT, true],
      ['prefer', hdrDesktop, TEN_BIT, true],
      ['off', hdrDesktop, BGRA, false],
      ['off', { ...hdrDesktop, desktop: `800x600@60 ${RGBA}` }, RGBA, false],
      ['prefer', tenBitSdr, RGBA, false],
      ['prefer', { hdr: true }, BGRA, false],
    ])('%s on %j gives %s', (wish, output, format, hdr) => {
      const match = ask('800x600@60', '800x600@60', { hdr: wish }, output);
      expect(match).toMatchObject({ mode: { format: `DXGI_FORMAT_${format}` }, hdr, exact: true });
    });

    it('falls back to 8 bits for a device that scans out no more', () => {
      const options = { hdr: 'prefer', device: 'D3D_FEATURE_LEVEL_9_3' };
      expect(ask('800x600@60', '800x600@60', options, hdrDesktop).hdr).toBe(false);
    });

    it('does not take a 10-bit SDR monitor for HDR', () => {
      expect(() => ask('800x600@60', '800x600@60', { hdr: 'require' }, tenBitSdr)).toThrow(/shows no HDR/);
    });

    it('is refused beside a format', () => {
      expect(reasonOf(() => ask('800x600@60', BGRA, { hdr: 'off' }))).toBe('invalid-request');
    });
  });
});

it.each([{ align: 2 }, { rotate: true }, { hdr: 'off' }])('refuses %j under dxgi', (options) => {
  expect(reasonOf(() => closestMatch(display(['800x600@60']), request(BGRA), options))).toBe('option-needs-policy');
});
