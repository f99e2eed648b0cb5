import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';

const files = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.test.ts'))
  .map((name) => `test/${name.replaceAll('\\', '/')}`);
const mocking = files.filter((file) => /\bvi\.(mock|stubEnv)\(/.test(readFileSync(file, 'utf8')));

// Loading the modules anew for each file would take longer than the tests, so only files that replace one do.
const quick = [
  { name: 'plain', include: files, exclude: mocking, isolate: false },
  { name: 'mocking', include: mocking },
];
const withoutFastPath = {
  name: 'without the fast path',
  include: ['test/http/*.test.ts', 'test/http/load/{long-replies,memory,uploads}.test.ts', 'test/docs/*.test.ts'],
  setupFiles: 'test/support/no-fast-path.ts',
};
const projects = process.env.MODEMATCH_FULL_TESTS === '1' ? [...quick, withoutFastPath] : quick;
const shared = {
  restoreMocks: true,
  testTimeout: 60_000,
  hookTimeout: 120_000,
};

export default defineConfig({
  // By default one core is left free, which on two would be half of them.
  test: {
    maxWorkers: '100%',
    globalSetup: 'test/support/global-setup.ts',
    projects: projects.map((project) => ({ test: { ...shared, ...project } })),
  },
});
