import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';

/** From top to bottom, as in docs/architecture.md. */
const ROOMS =
  'cli index http registry storage pacer host calls targets sources profile schema streaming directx modes problems version'.split(
    ' ',
  );
const level = (file) => ROOMS.indexOf(file.split(/[/.]/)[0]);

const files = readdirSync('src', { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.replaceAll('\\', '/'));
const imports = files.flatMap((from) =>
  ts.preProcessFile(readFileSync(`src/${from}`, 'utf8')).importedFiles.map(({ fileName }) => {
    const isOurs = fileName.startsWith('.');
    return { from, isOurs, to: isOurs ? posix.join(posix.dirname(from), fileName) : fileName };
  }),
);

it('keeps every file in a room', () => {
  expect(files.filter((file) => level(file) < 0)).toEqual([]);
});

it('has no import that points up', () => {
  expect(imports.filter(({ from, to, isOurs }) => isOurs && level(to) < level(from))).toEqual([]);
});

it('keeps the rules free of HTTP, storage and Node', () => {
  const packages = imports.filter(
    ({ from, isOurs }) => !isOurs && level(from) >= level('streaming') && from !== 'version.ts',
  );
  expect(packages.filter(({ to }) => to !== 'fastest-levenshtein')).toEqual([]);
});

it('lets only app.ts know the fast path', () => {
  const users = imports.filter(({ from, to }) => to.includes('fast-path/') && !from.includes('fast-path/'));
  expect(users.map(({ from }) => from)).toEqual(['http/app.ts']);
});

it('has no circle of imports, not even of types', () => {
  const cleared = new Set();
  function visit(file, path) {
    if (path.includes(file)) expect.fail([...path.slice(path.indexOf(file)), file].join(' > '));
    if (cleared.has(file)) return;
    for (const { from, to, isOurs } of imports) if (isOurs && from === file) visit(to, [...path, file]);
    cleared.add(file);
  }
  for (const file of files) visit(file, []);
  expect(cleared.size).toBe(files.length);
});

it('lets only serve into http/', () => {
  const users = imports.filter(({ from, to }) => to.startsWith('http/') && !from.startsWith('http/'));
  expect([...new Set(users.map(({ from }) => from))]).toEqual(['cli/commands/serve.ts']);
});
