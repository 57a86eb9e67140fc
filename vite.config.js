import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { defineConfig } from 'vite';

/** What PDF.js asks for by name, in each of its folders. Its script sandbox is left out, so no document can use it. */
const PDFJS_FILES = {
  build: /^pdf\.worker\.min\.mjs$/,
  wasm: /_nowasm_fallback\.js$|^LICENSE.*(JBIG2|OPENJPEG)$/,
  standard_fonts: /./,
  cmaps: /./,
};

const pdfjsFiles = {
  name: 'pdfjs-files',
  generateBundle() {
    const root = dirname(createRequire(import.meta.url).resolve('pdfjs-dist/package.json'));
    for (const [folder, wanted] of Object.entries(PDFJS_FILES)) {
      for (const name of readdirSync(join(root, folder)).filter((each) => wanted.test(each))) {
        this.emitFile({ type: 'asset', fileName: `assets/${name}`, source: readFileSync(join(root, folder, name)) });
      }
    }
  },
};

export default defineConfig({
  root: `${import.meta.dirname}/renderer`,
  // Browser mode serves the page under a secret path.
  base: './',
  // Replaced with a fresh nonce each time the page is served.
  html: { cspNonce: 'CSP_NONCE' },
  plugins: [pdfjsFiles],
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
