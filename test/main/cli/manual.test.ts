import { globSync, readFileSync } from 'node:fs';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { packagePath } from '../../../app/runtime/paths.ts';

test('the manual names every command and option, and no other', async () => {
  const program = new Command();
  for (const file of globSync(packagePath('app/main/cli/*.ts'))) {
    if (readFileSync(file, 'utf8').includes('export function register(')) (await import(file)).register(program);
  }
  const [page] = readFileSync(packagePath('docs', 'command-line.md'), 'utf8').split('## Installing');
  for (const command of program.commands) expect(page).toMatch(new RegExp(`\`${command.name()}[ \`]`));
  const options = program.commands.flatMap((command) => command.options.map(({ long }) => long));
  expect(new Set(page.match(/--[a-z][a-z-]*/g))).toEqual(new Set([...options, '--help', '--version']));
});
