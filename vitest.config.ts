import { defineConfig } from 'vitest/config';

const shared = { globalSetup: 'test/support/global-setup.ts', testTimeout: 60_000, hookTimeout: 120_000 };
const all = { name: 'all', include: ['test/**/*.test.ts'] };
const withoutFastPath = {
  name: 'without the fast path',
  include: ['test/http/*.test.ts', 'test/docs/*.test.ts'],
  setupFiles: 'test/support/no-fast-path.ts',
};
const projects = process.env.MODEMATCH_FULL_TESTS === '1' ? [all, withoutFastPath] : [all];

export default defineConfig({
  // By default one core is left free, which on two would be half of them.
  test: { maxWorkers: '100%', projects: projects.map((project) => ({ test: { ...shared, ...project } })) },
});
