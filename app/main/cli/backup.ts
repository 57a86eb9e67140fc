import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { backUp } from '../../store/backup.ts';
import { existingDatabaseOf, type FolderOptions, timeStamp, withFolderOptions } from './folder.ts';
import { print, printable } from './output.ts';

export function register(program: Command): void {
  withFolderOptions(program.command('backup'))
    .description('copy a data folder into one file, even while the console runs')
    .argument('[target]', 'a new file, or a folder to put one in', '.')
    .action(async (target: string, options: FolderOptions) => {
      const isFolder = /[\\/]$/.test(target) || statSync(target, { throwIfNoEntry: false })?.isDirectory();
      const file = resolve(isFolder ? join(target, `rpi-console-${timeStamp()}.db`) : target);
      backUp(existingDatabaseOf(options), file);
      await print(printable(`Backed up to ${file}\n`));
    });
}
