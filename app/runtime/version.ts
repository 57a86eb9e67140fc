import { readFileSync } from 'node:fs';
import { packagePath } from './paths.ts';

const manifest = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string };

export const VERSION: string = manifest.version;
