import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { modeToMatch } from '../../src/modes/mode.ts';
import { placeOutputs } from '../../src/profile/profile.ts';
import { closestMatch, POLICIES } from '../../src/streaming/closest-match.ts';
import * as random from '../support/arbitraries.ts';
import { brief, display, profileOf, reasonOf, request } from '../support/modes.ts';
import { expand } from '../support/plain-list.ts';

const ask = (policy, modes, text, options = {}, output = {}) =>
  closestMatch(display(modes.split(','), output), request(text), { policy, ...options });

describe('at-least', () => {
  it.each([
    ['the fewest pixels that cover the size', '1280x720@60,1920x1200@60,2560x1080@60', '1920x1080@60', '1920x1200@60'],
    ['a larger size over a slower rate', '1920x1080@30,2560x1440@60', '1920x1080@60', '2560x1440@60'],
    ['59.94 for 60', '1920x1080@59.94,1920x1080@120', '1920x1080@60', '1920x1080@59.94'],
    ['a rate exactly 1% short', '1920x1080@59.4,1920x1080@120', '1920x1080@60', '1920x1080@59.4'],
    ['no rate more than 1% short', '1920x1080@59.399,1920x1080@120', '1920x1080@60', '1920x1080@120'],
    ['the nearest rate, then list order', '100x200@75,200x100@60,100x200@60', '100x100@60', '100x200@60'],
  ])('takes %s', (_name, modes, text, answer) => {
    expect(brief(ask('at-least', modes, text).mode)).toBe(answer);
  });

  it('finds nothing when no mode is large enough, and says what was asked', () => {
    expect(() => ask('at-least', '1280x720@60', '1920x1080@60')).toThrow(/No mode serves 1920x1080 at 60 Hz/);
  });
});

describe('streaming', () => {
  it.each([
    ['the full rate over the full size', '3840x2160@30,2560x1440@60', '3840x2160@60', '2560x1440@60'],
    ["the client's size, of two that score alike", '1920x1080@30,960x540@60', '1920x1080@60', '1920x1080@30'],
    ['the least judder', '1920x1080@75,1920x1080@144,1920x1080@165', '1920x1080@60', '1920x1080@165'],
    ['a small mode that nearly fills over 4K', '1366x768@60,3840x2160@60', '1280x720@60', '1366x768@60'],
    ['the first in the list of two that are worth the same', '200x100@60,100x200@60', '100x100@60', '100x200@60'],
    ['the fewest pixels that are sharp', '3840x2160@60,2560x1440@60', '1920x1080@60', '2560x1440@60'],
    ['a whole multiple over a nearer rate', '1920x1080@75,1920x1080@119.88', '1920x1080@60', '1920x1080@119.88'],
    ['the nearest of two multiples', '1920x1080@120,1920x1080@59.94', '1920x1080@60', '1920x1080@59.94'],
    ["the client's size over one a pixel short", '7679x4320@60,7680x4320@60', '7680x4320@60', '7680x4320@60'],
    ['any progressive mode over an interlaced one', '1920x1080@60 upper,640x480@60', '1920x1080@60', '640x480@60'],
    ['an interlaced mode when there is no other', '1920x1080@60 upper', '1920x1080@60', '1920x1080@60 upper'],
    ['the asked field order, or the other', '720x480@60 upper,1920x1080@60', '1920x1080@60 lower', '720x480@60 upper'],
    ['the asked scaling', '800x600@60 centered,1920x1080@60', '1920x1080@60 centered', '800x600@60 centered'],
    [
      'the right shape over the nearer size (Nonary/ResolutionAutomation 90)',
      '1280x720@60,1600x900@60,1680x1050@60',
      '1920x1080@60',
      '1600x900@60',
    ],
  ])('takes %s', (_name, modes, text, answer) => {
    expect(brief(ask('streaming', modes, text).mode)).toBe(answer);
  });

  it("keeps within an encoder's limit (PierreBeucher/cloudypad 144)", () => {
    const modes = '1920x1080@60,2560x1350@60,2560x1600@60,3840x2160@60';
    expect(brief(ask('streaming', modes, '4096x2160@60', { maxWidth: 2560, maxHeight: 1600 }).mode)).toBe(
      '2560x1350@60',
    );
  });

  it('scores by fill, sharpness and smoothness', () => {
    // s = 1.8, so fill = 800 x 600 x 3.24 / (1920 x 1080).
    const { fit } = ask('streaming', '800x600@30', '1920x1080@60');
    expect(fit).toMatchObject({ score: 0.156, fill: 0.75, sharpness: expect.closeTo(1 / 1.8, 12), smoothness: 0.5 });
    expect(ask('streaming', '1440x1080@59.94', '1920x1080@60').fit).toMatchObject({
      score: 0.563,
      fill: 0.75,
      sharpness: 1,
      smoothness: 1,
    });
  });

  it.each([
    ['1920x1080@60', 0, 1],
    ['1920x1080@75', 0.3, 1.25],
    ['1920x1080@90', 1 / 3, 1.5],
    ['1920x1080@48', 0.3, 1],
    ['3840x2160@120', 0, 8],
    ['1280x720@30', 0, 1],
  ])('tells the judder and load of %s for 1080p60', (mode, judder, load) => {
    expect(ask('streaming', mode, '1920x1080@60').fit).toMatchObject({ judder: expect.closeTo(judder, 12), load });
  });

  it('lists the next distinct sizes and rates as alternatives', () => {
    const modes = '1920x1080@60,1920x1080@60 centered,1280x720@60,1280x720@60 centered,1920x1080@30,640x480@30';
    const { alternatives } = ask('streaming', modes, '1920x1080@60', { alternatives: 2 });
    expect(alternatives.map(({ mode, fit }) => [brief(mode), fit.score])).toEqual([
      ['1280x720@60', 0.667],
      ['1920x1080@30', 0.5],
    ]);
  });
});

describe.each(['at-least', 'streaming'])('%s, like every ranking policy,', (policy) => {
  const tenBit = 'R10G10B10A2_UNORM';

  it("takes the desktop's size, rate and format for open ones", () => {
    const modes = `800x600@75 ${tenBit},800x600@60 ${tenBit},1024x768@75 ${tenBit},800x600@75`;
    const { mode, exact } = ask(policy, modes, '', {}, { desktop: `800x600@75 ${tenBit}` });
    expect([brief(mode), mode.format, exact]).toEqual(['800x600@75', `DXGI_FORMAT_${tenBit}`, true]);
  });

  it.each([
    ['another format', `800x600@60 ${tenBit}`, {}],
    ['stereo', '800x600@60 stereo', {}],
    ['a smaller cap', '640x480@60', { maxHeight: 599 }],
    [
      'a device that does not scan the format out',
      '800x600@60 R16G16B16A16_FLOAT',
      { device: 'D3D_FEATURE_LEVEL_9_3' },
    ],
  ])('finds nothing for %s', (_name, text, options) => {
    expect(reasonOf(() => ask(policy, '800x600@60,800x600@60 R16G16B16A16_FLOAT', text, options))).toBe(
      'no-matching-mode',
    );
  });

  it('explains its steps', () => {
    const modes = '800x600@60,800x600@75,800x600@60 upper,640x480@60,1920x1080@60';
    const { steps } = ask(policy, modes, '800x600', { explain: true, maxWidth: 1024 }, { desktop: '640x480@60' });
    expect(steps.map((step) => Object.values(step).join(' '))).toEqual([
      'format DXGI_FORMAT_B8G8R8A8_UNORM desktop 5',
      'maxSize 1024xany request 4',
      'scanlineOrdering DXGI_MODE_SCANLINE_ORDER_PROGRESSIVE policy 3',
      'resolution 800x600 request 2',
      'refreshRate 60 desktop 1',
    ]);
  });

  const outputOf = (list) => placeOutputs(profileOf('host', { adapters: [{ outputs: [list] }] }))[0];

  it('answers with listed modes within the cap, the first of which does not depend on alternatives', () => {
    const property = fc.property(
      random.modeList,
      random.modeRequest,
      random.sizeLimit,
      random.sizeLimit,
      (list, asked, maxWidth, maxHeight) => {
        const choose = (alternatives) =>
          POLICIES[policy]
            .choose(outputOf(list), modeToMatch(asked), { maxWidth, maxHeight, alternatives })
            .map(({ mode }) => mode);
        const modes = choose(3);
        expect(choose(0)).toEqual(modes.slice(0, 1));
        for (const mode of modes) {
          expect(expand(list)).toContainEqual(mode);
          expect(mode.width <= (maxWidth ?? 2 ** 32) && mode.height <= (maxHeight ?? 2 ** 32)).toBe(true);
        }
      },
    );
    fc.assert(property, { seed: 3, numRuns: 400 });
  });
});
