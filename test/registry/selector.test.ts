import { expect, it } from 'vitest';
import { requirementsOf } from '../../src/registry/selector.ts';
import { Snapshot } from '../../src/registry/snapshot.ts';
import { host } from '../support/modes.ts';

const labels = { region: 'eu-west', 'example.com/gpu': 't4', note: '', in: 'notin', gpus: '08', ram: '1.5' };
const snapshot = new Snapshot();
snapshot.apply({
  id: 'h',
  revision: 1,
  profile: host('h', ['8x8@60'], { labels: { ...labels, big: '9007199254740993' } }),
});

it.each([
  ['', true],
  ['region=eu-west', true],
  [' region == eu-west , example.com/gpu = t4 ', true],
  ['region=eu', false],
  ['region!=eu-west', false],
  ['state!=busy', true],
  ['region in (us-east, eu-west)', true],
  ['state in (free)', false],
  ['region notin(eu-west)', false],
  ['state notin (busy,gone)', true],
  ['region', true],
  ['!region', false],
  ['!state,note', true],
  ['note=', true],
  ['note in (a,)', true],
  ['in in (notin)', true],
  ['constructor', false],
  ['gpus>7', true],
  ['gpus > 8', false],
  ['gpus<10', true],
  ['gpus<8', false],
  ['gpus>1,gpus<9,gpus>7', true],
  ['gpus>8,gpus>1', false],
  ['gpus<1,gpus<9', false],
  ['ram>1', false],
  ['note<1', false],
  ['state<1', false],
  ['big>9007199254740992', true],
])('reads %j as Kubernetes does', (selector, selects) => {
  expect(snapshot.profilePage({ selector }).items.length === 1).toBe(selects);
});

it.each([
  ['=busy', 'has "=" at character 1. Give a label\'s key'],
  ['a=b,', 'ends after character 4'],
  ['a=b,,c', 'has "," at character 5'],
  ['state busy', 'has "busy" at character 7. Give =, !=, >, <, in, notin'],
  ['a in b', 'has "b" at character 6. Give "("'],
  ['a in (b c)', 'has "c" at character 9'],
  ['a in (b', 'ends after character 7. Give "," or ")"'],
  ['!a=b', 'has "=" at character 3'],
  ['a=b=c', 'has "=" at character 4'],
  ['gpus>1.5', 'has "1.5" at character 6. Give a whole number'],
  ['gpus>=1', 'has "=" at character 6'],
  ['gpus<9223372036854775808', 'of up to 64 bits'],
  ['gpus<', 'ends after character 5'],
  [Array(65).fill('a').join(), 'has 65 requirements. Give at most 64'],
])('points at the fault in %j', (selector, place) => {
  expect(() => requirementsOf({ selector })).toThrow(place);
});
