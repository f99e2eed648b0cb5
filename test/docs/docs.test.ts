import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { HRESULTS, PROBLEMS } from '../../src/problems.ts';
import { useApp } from '../support/app.ts';
import { has, onPath } from '../support/needs.ts';

const service = useApp();
const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const calls = pages.flatMap((page) =>
  [...readFileSync(page, 'utf8').matchAll(/```sh\n(curl [^`]*)```\n\n```json\n([^`]*)```/g)].map(
    ([, command, reply]) => ({ page, command, reply }),
  ),
);

it.skipIf(!has('curl and sh', onPath('curl') && onPath('sh'))).each(calls)(
  '$page shows the real reply to call %#',
  async ({ command, reply }) => {
    const { stdout } = await promisify(execFile)('sh', ['-c', command.replace('localhost:8080', service.url)]);
    // Each database has ETags of its own.
    const read = (json) => JSON.parse(json, (key, value) => (key === 'etag' ? typeof value : value));
    expect(read(stdout)).toEqual(read(reply));
  },
);

it('lists every problem in docs/errors.md', () => {
  const rows = readFileSync('docs/errors.md', 'utf8').match(/^\| `.*/gm);
  const expected = Object.entries(PROBLEMS).map(
    ([reason, { status, code, help }]) =>
      `| \`${reason}\` | ${status} | ${code ? `${code}, ${HRESULTS[code]}` : 'none'} | ${help} |`,
  );
  expect(rows).toEqual(expected);
});
