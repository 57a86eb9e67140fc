import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { packagePath } from '../../runtime/paths.ts';

export interface Page {
  readonly body: string | Uint8Array<ArrayBuffer>;
  readonly headers: Readonly<Record<string, string>>;
}

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.mjs': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
  // The PDF viewer's fonts and character maps.
  '.ttf': 'font/ttf',
  '.pfb': 'application/octet-stream',
  '.bcmap': 'application/octet-stream',
};

export const SAFETY_HEADERS: Readonly<Record<string, string>> = {
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'cache-control': 'no-store',
};

/** A file of the built renderer, as both shells serve it. `path` is relative, and empty for the page itself. */
export async function loadPage(path: string): Promise<Page | undefined> {
  if (!/^(assets\/\w[\w.-]*)?$/.test(path)) return undefined;
  const file = packagePath('dist', 'renderer', path || 'index.html');
  const type = CONTENT_TYPES[extname(file)];
  const bytes = await readFile(file).catch(() => undefined);
  if (!type || !bytes) return undefined;
  const headers = { ...SAFETY_HEADERS, 'content-type': type };
  if (path !== '') return { body: bytes, headers };
  // AG Grid writes its theme into style elements, which this nonce admits.
  const nonce = randomBytes(16).toString('base64');
  return {
    body: bytes.toString().replaceAll('CSP_NONCE', nonce),
    headers: { ...headers, 'content-security-policy': contentSecurityPolicy(nonce) },
  };
}

function contentSecurityPolicy(nonce: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    "font-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}
