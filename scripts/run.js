// The front of every npm script: installs what is missing, then runs a module under the Node that it needs.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { nodeIsNewEnough, runNewerNode } from '../bin/runtime.js';
import { install } from './install.js';

install();
if (nodeIsNewEnough) {
  process.argv.splice(1, 2, resolve(process.argv[2]));
  await import(pathToFileURL(process.argv[1]).href);
} else {
  process.exit(await runNewerNode(process.argv.slice(2)));
}
