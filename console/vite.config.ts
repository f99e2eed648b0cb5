import { defineConfig } from 'vite';

export default defineConfig({
  // Relative links, so that the page works behind a path prefix.
  base: './',
  build: {
    outDir: '../dist/console',
    emptyOutDir: true,
    // The Content-Security-Policy allows no data: URL.
    assetsInlineLimit: 0,
    modulePreload: false,
    license: { fileName: 'licenses.md' },
  },
});
