import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

// A checkout runs the TypeScript in place; a package runs its compiled mirror under dist/.
const extension = extname(import.meta.url);
const root = fileURLToPath(new URL(extension === '.ts' ? '../..' : '../../..', import.meta.url));

/** A file that ships with the product, named from the package's root. */
export function packagePath(...parts: string[]): string {
  return join(root, ...parts);
}

/** The module `name` (no extension) beside the caller, for a worker or a child process to start. */
export function siblingModule(callerUrl: string, name: string): URL {
  return new URL(`./${name}${extension}`, callerUrl);
}
