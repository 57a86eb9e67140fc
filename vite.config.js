import { defineConfig } from 'vite';

export default defineConfig({
  root: `${import.meta.dirname}/renderer`,
  // Browser mode serves the page under a secret path.
  base: './',
  // Replaced with a fresh nonce each time the page is served.
  html: { cspNonce: 'CSP_NONCE' },
  logLevel: 'warn',
  build: {
    outDir: '../dist/renderer',
    emptyOutDir: true,
    assetsInlineLimit: 0,
    // The bundle is read from the local disk, never over a network.
    chunkSizeWarningLimit: 4_000,
    reportCompressedSize: false,
  },
});
