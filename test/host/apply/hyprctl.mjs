#!/usr/bin/env node
/** A stand-in for hyprctl. It exits with 0 whatever it answers, and a rule acts only once something makes it draw. */
import { readFileSync, writeFileSync } from 'node:fs';

const file = process.env.HYPRLAND_STATE;
const state = JSON.parse(readFileSync(file, 'utf8'));
const args = process.argv.slice(2);
const DEFAULTS = { transform: 0, bitdepth: 8, disabled: false };

function draw({ output, disabled, mode, position, scale, transform, bitdepth }) {
  const monitor = state.monitors.find(({ name }) => name === output);
  if (disabled) return Object.assign(monitor, { disabled });
  const [width, height, refreshRate] = mode.split(/[x@]/).map(Number);
  const [x, y] = position === 'auto' ? [9000, 0] : position.split('x').map(Number);
  if ([width, height].some((side) => Math.abs(side / scale - Math.round(side / scale)) > 0.01)) state.errors++;
  const currentFormat = Number(bitdepth) === 10 ? 'XRGB2101010' : 'XRGB8888';
  const looks = { scale: Number(Number(scale).toFixed(2)), transform: Number(transform), currentFormat };
  return Object.assign(monitor, { disabled, width, height, refreshRate, x, y, ...looks });
}

function answer([verb, ...words]) {
  if (verb === '-j') return JSON.stringify(state.monitors.filter(({ disabled }) => !disabled || words[1] === 'all'));
  if (verb === 'notify') state.rules.splice(0).forEach(draw);
  else if (verb === 'keyword' && state.lua) return "keyword can't work with non-legacy parsers. Use eval.";
  else if (verb === 'keyword') {
    const [output, mode, position, scale, ...rest] = words[1].split(',');
    const pairs = Object.fromEntries(rest.flatMap((key, index) => (index % 2 ? [] : [[key, rest[index + 1]]])));
    state.rules.push({ ...DEFAULTS, output, mode, position, scale, disabled: mode === 'disable', ...pairs });
  } else if (verb === 'eval' && state.lua) {
    const table = /^hl\.monitor\((.*)\)$/.exec(words[0])[1];
    state.rules.push({ ...DEFAULTS, ...JSON.parse(table.replace(/(\w+) = /g, '"$1": ')) });
  } else return 'unknown request';
  return 'ok';
}

console.log(
  process.env.HYPRLAND_INSTANCE_SIGNATURE ? answer(args) : answer(args[0] === '--instance' ? args.slice(2) : []),
);
writeFileSync(file, JSON.stringify(state));
