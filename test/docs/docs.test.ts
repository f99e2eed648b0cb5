import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { HRESULTS, PROBLEMS } from '../../src/problems.ts';
import { useApp } from '../support/app.ts';
import { has, onPath } from '../support/needs.ts';
import { runCli } from '../support/process.ts';
import { scratchFolder } from '../support/scratch.ts';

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
    for (const { id } of (await service.get('/claims')).body.items) await service.delete(`/claims/${id}`);
    // Each database has ETags and times of its own.
    const read = (json) => JSON.parse(json, (key, value) => (/^(etag|expiresAt)$/.test(key) ? typeof value : value));
    expect(read(stdout)).toEqual(read(reply));
  },
);

it("shows the real table of the README's first call", async () => {
  const [, call, table] = /```sh\nnode dist\/cli\.js (.*)\n```\n\n```\n([^`]*)```/.exec(
    readFileSync('README.md', 'utf8'),
  );
  const args = call.split(' ').with(-1, join(scratchFolder(), 'mended.xml'));
  expect((await runCli(args)).stdout).toContain(table);
});

it('links only to files and headings that exist', () => {
  const anchorsOf = (page) =>
    readFileSync(page, 'utf8')
      .match(/^#+ .*/gm)
      .map((line) =>
        line
          .toLowerCase()
          .replace(/^#+ |[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
  const broken = pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)]
      .map(([link, path, anchor]) => ({ page, link, anchor, target: path ? join(dirname(page), path) : page }))
      .filter(({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor))),
  );
  expect(broken).toEqual([]);
});

it('lists every problem in docs/errors.md', () => {
  const rows = readFileSync('docs/errors.md', 'utf8').match(/^\| `.*/gm);
  const expected = Object.entries(PROBLEMS).map(
    ([reason, { status, code, help }]) =>
      `| \`${reason}\` | ${status} | ${code ? `${code}, ${HRESULTS[code]}` : 'none'} | ${help} |`,
  );
  expect(rows).toEqual(expected);
});
