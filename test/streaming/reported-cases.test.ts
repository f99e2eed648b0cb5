/** Situations from public reports. Their lists are partly assumed, and the wanted modes are model-labelled. */
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { closestMatch } from '../../src/streaming/closest-match.ts';
import { brief, display, request } from '../support/modes.ts';
import { has } from '../support/needs.ts';

const files = ['stream-cases', 'reported-cases'].map(
  (name) => new URL(`../../../shared/data/${name}.json`, import.meta.url),
);

describe.skipIf(!has('the cases in ../shared/data', files.every(existsSync)))('reported cases', () => {
  it.each(files.map((file) => [file.pathname.split('/').at(-1), file]))(
    'all of %s get the wanted mode',
    (_name, file) => {
      const cases = JSON.parse(readFileSync(file, 'utf8'));
      const answers = cases.map(({ policy = 'streaming', modes, desktop, query, maxWidth, maxHeight, ...given }) => {
        const options = Object.fromEntries(
          [...new URLSearchParams(query)].map(([name, text]) => [name, JSON.parse(text)]),
        );
        const output = display(
          modes.map((mode) => mode.replace(/i(@.*)/, '$1 upper')),
          { desktop },
        );
        const asked = request(`${given.request} R8G8B8A8_UNORM`);
        return brief(closestMatch(output, asked, { policy, maxWidth, maxHeight, ...options }).mode);
      });
      expect(answers.length).toBeGreaterThan(0);
      expect(answers).toEqual(cases.map(({ wanted }) => wanted));
    },
  );
});
