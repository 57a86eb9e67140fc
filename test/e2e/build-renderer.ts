import { build } from 'vite';
import { packagePath } from '../../app/paths.ts';

export default async function buildRenderer() {
  await build({ configFile: packagePath('vite.config.js'), configLoader: 'native' });
}
