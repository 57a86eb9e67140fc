import { existsSync } from 'node:fs';
import { packagePath } from '../../app/runtime/paths.ts';

/** Public sample data lies beside the checkout, because its licences keep it out of the project. */
export const sharedData = (...parts: string[]) => packagePath('..', 'shared', 'data', ...parts);

export const hasSharedData = existsSync(sharedData());
