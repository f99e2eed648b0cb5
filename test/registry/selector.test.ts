import { expect, it } from 'vitest';
import { meets, requirementsOf } from '../../src/registry/selector.ts';

const labels = { region: 'eu-west', 'example.com/gpu': 't4', note: '', in: 'notin' };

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
])('reads %j as Kubernetes does', (selector, selects) => {
  expect(requirementsOf({ selector }).every((each) => meets(labels, each))).toBe(selects);
});

it.each([
  ['=busy', 'has "=" at character 1. Give a label\'s key'],
  ['a=b,', 'ends after character 4'],
  ['a=b,,c', 'has "," at character 5'],
  ['state busy', 'has "busy" at character 7. Give =, !=, in, notin'],
  ['a in b', 'has "b" at character 6. Give "("'],
  ['a in (b c)', 'has "c" at character 9'],
  ['a in (b', 'ends after character 7. Give "," or ")"'],
  ['!a=b', 'has "=" at character 3'],
  ['a=b=c', 'has "=" at character 4'],
  ['gpus>1', 'has ">" at character 5'],
  [Array(65).fill('a').join(), 'has 65 requirements. Give at most 64'],
])('points at the fault in %j', (selector, place) => {
  expect(() => requirementsOf({ selector })).toThrow(place);
});
