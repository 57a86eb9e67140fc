import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { systemClock } from '../../runtime/time/clock.ts';
import { backupName, makeVerifiedBackup } from '../records/verified-backup.ts';
import { existingDatabaseOf, type FolderOptions, withFolderOptions } from './folder.ts';
import { EXIT_DIFFERENCE, print, printable, warn } from './output.ts';

interface BackupOptions extends FolderOptions {
  readonly incremental?: boolean;
  readonly strict?: boolean;
}

export function register(program: Command): void {
  withFolderOptions(program.command('backup'))
    .description('copy a data folder into one file and verify the copy, even while the console runs')
    .argument('[target]', 'a new file, or a folder to put one in', '.')
    .option('--incremental', "share sealed days, captures and evidence with the target folder's earlier backups")
    .option('--strict', 'exit 1 if the copy does not verify; --incremental implies it')
    .action(async (target: string, { incremental, strict = incremental, ...options }: BackupOptions) => {
      const isFolder =
        /[\\/]$/.test(target) ||
        (statSync(target, { throwIfNoEntry: false })?.isDirectory() ?? (incremental && !target.endsWith('.db')));
      const file = resolve(isFolder ? join(target, backupName(systemClock())) : target);
      const { faults } = await makeVerifiedBackup({ path: existingDatabaseOf(options), target: file, incremental });
      if (strict && faults.length > 0) process.exitCode = EXIT_DIFFERENCE;
      await print(printable(`Backed up to ${file}\n`));
      for (const fault of faults) warn(`The backup does not verify. ${fault}`);
    });
}
