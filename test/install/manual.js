// Reads what the manual tells people to type, so that the install test cannot drift from it.
import { globSync, readFileSync } from 'node:fs';
import { packagePath } from '../../app/runtime/paths.ts';

const INSTALL_COMMAND = /\bnpm (?:install|i|ci|link|pack)\b[^#`\n]*/g;

const PAGES = globSync(['README.md', 'docs/*.md'], { cwd: packagePath() }).sort();

export const readPage = (page) => readFileSync(packagePath(page), 'utf8');

export function codeBlocks(text, language) {
  return [...text.matchAll(/^```(\w+)\n(.*?)^```/gms)]
    .filter(([, name]) => name === language)
    .map(([, , code]) => code);
}

/** Every install command on any page, in a block or in a sentence, once each and with packing first. */
export function installCommands() {
  const commands = new Set(PAGES.flatMap((page) => readPage(page).match(INSTALL_COMMAND) ?? []).map((it) => it.trim()));
  const isPack = (command) => command.startsWith('npm pack');
  return [...commands].sort((a, b) => isPack(b) - isPack(a));
}
