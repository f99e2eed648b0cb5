import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { CLIENTS, screenOf } from '../../src/streaming/clients.ts';
import { brief } from '../support/modes.ts';
import { has } from '../support/needs.ts';

const SCREENS = new URL('../../../shared/data/client-screens.json', import.meta.url);

it.each([
  ['steam-deck-oled', '1280x800@90'],
  ['iphone-15-pro', '2556x1179@120'],
  ['iphone-14-pro', '2556x1179@120'],
  ['macbook-pro-14-safe-area', '3024x1890@120'],
  ['Steam Deck LCD', '1280x800@60'],
  ['1366x768-laptop', '1366x768@60'],
  ['2556x1179@120', '2556x1179@120'],
  ['1920 × 1080 @ 59.94 Hz', '1920x1080@59.94'],
  ['1920X1080@60000/1001', '1920x1080@59.94'],
])('reads %s as %s', (text, screen) => {
  expect(brief(screenOf(text))).toBe(screen);
});

it.each([
  ['steam-deck', /nearest ids are steam-deck-lcd, steam-deck-oled/],
  ['iphone15pro', /nearest ids are iphone-15-pro,/],
  ['', /not in the catalogue/],
  ['1920x1080', /rate too.*as in 1920x1080@60/],
  ['1920x1080@0', /above 0/],
  ['0x1080@60', /sides from 1/],
  ['4294967296x1080@60', /sides from 1/],
])('refuses %j and says what to give', (text, mend) => {
  expect(() => screenOf(text)).toThrow(mend);
});

it('gives each device an id of its own', () => {
  expect(new Set(CLIENTS.map(({ id }) => id)).size).toBe(CLIENTS.length);
});

it.skipIf(!has('the screens in ../shared/data', existsSync(SCREENS)))(
  'has the published figures, and no others',
  () => {
    const published = JSON.parse(readFileSync(SCREENS, 'utf8')).flatMap((row) =>
      [row, row.safeArea]
        .filter(Boolean)
        .map(({ width, height }) => `${row.kind} ${width}x${height}@${row.refreshRate}`),
    );
    expect(new Set(CLIENTS.map((client) => `${client.kind} ${brief(client)}`))).toEqual(new Set(published));
  },
);
