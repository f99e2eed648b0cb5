import { execFileSync } from 'node:child_process';
import { describe, expect, it, onTestFinished } from 'vitest';
import { imported } from '../sources/imports.ts';
import { LISTINGS, listing } from '../sources/linux/wayland/listings.ts';
import { XRANDR } from '../sources/small-files.ts';
import { FULL, has, onPath } from '../support/needs.ts';
import { startCompositor } from '../support/wayland.ts';
import { fresh, merged } from './advised.ts';

// In the listings DP-1 lies on its side, so this picture takes a mode of 2400x1080.
const adviceFor = (text, clients = ['1080x2400@90']) => merged(text, 'xrandr', clients);
const PLASMA_6_6 = listing("kscreen-doctor's new text").replace('Geometry', 'Custom modes: None\n\tGeometry');

it.each([
  ['wlr-randr', listing("wlr-randr's JSON"), 'wlr-randr --output DP-1 --custom-mode 2400x1080@90Hz'],
  [
    'Hyprland',
    listing("hyprctl's text"),
    "hyprctl keyword monitor DP-1,2400x1080@90,1920x1080,2,transform,3 && hyprctl notify -1 1 0 ' '",
  ],
  ['sway', listing("swaymsg's new text"), 'swaymsg -- output DP-1 mode --custom 2400x1080@90Hz'],
  ['Plasma 6.6', PLASMA_6_6, 'kscreen-doctor output.DP-1.addCustomMode.2400.1080.90000.reduced'],
])('gives %s its own command, in the recipe and in the file', (_, text, command) => {
  const advice = adviceFor(text);
  expect(advice.howToApply).toContain(`run "${command}"`);
  expect(advice.text).toBe(`#!/bin/sh\nset -e\n${command}\n`);
});

it.each(LISTINGS)('never tells the owner of $name to run an X11 script', ({ text }) => {
  expect(adviceFor(text).howToApply).not.toMatch(/X session|xprofile|xrandr/);
});

it.each([
  ['an older Plasma', listing("kscreen-doctor's old text")],
  ['GNOME', listing("gdctl's text")],
  ['Xwayland', XRANDR.replace('HDMI-1', 'XWAYLAND0')],
])('sends %s, where no command adds a mode, to the edid target', (_, text) => {
  const { add, warnings, howToApply } = adviceFor(text);
  expect(add).toEqual([]);
  expect(warnings).toContainEqual(expect.stringMatching(/no script can add a mode.*: 1080x2400@90/));
  expect(howToApply).toContain('edid target');
});

it('warns that a stored output tells neither Wayland nor the maximum', () => {
  expect(fresh(['1920x1080@60'], 'xrandr', ['1280x800@90']).warnings).toContainEqual(
    expect.stringMatching(/assumes X11/),
  );
});

it('leaves all but the first mode as comments, where a desktop holds one at a time', () => {
  const { text, warnings } = adviceFor(listing("swaymsg's JSON"), ['1080x2400@90*9', '1600x2560@120']);
  expect(warnings).toContainEqual(expect.stringMatching(/does not set 1600x2560@120.*hook/));
  expect(text).toMatch(/^swaymsg .*2400x1080@90Hz\n# swaymsg .*2560x1600@120Hz\n$/m);
});

it("keeps an output's name out of the command unless it is a plain word", () => {
  const { text, howToApply } = adviceFor(listing("swaymsg's JSON").replace('DP-1', 'a; exit'));
  expect(text + howToApply).not.toContain('exit');
  expect(text).toContain('output NAME mode');
});

describe.skipIf(!FULL || !has('sway, phoc and wlr-randr', ['sway', 'phoc', 'wlr-randr'].every(onPath)))(
  'on a compositor',
  () => {
    it.each([
      ['sway', 'swaymsg -t get_outputs'],
      ['phoc', 'wlr-randr'],
    ])('the file gives a real %s the mode', async (name, list) => {
      const { env, stop } = await startCompositor(name);
      onTestFinished(stop);
      const sh = (input) => execFileSync('sh', { input, env });
      sh(adviceFor(sh(list), ['2400x1080@90']).file);
      expect(imported(sh(list)).desktop).toBe('2400x1080@90');
    });
  },
);
