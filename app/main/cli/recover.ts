import type { Command } from 'commander';
import { recoverAdministrator } from '../../features/operators/recovery.ts';
import { existingDatabaseOf, type FolderOptions, folderOf, withDataDirOption } from './folder.ts';
import { print, warn } from './output.ts';

export function register(program: Command): void {
  withDataDirOption(program.command('recover'))
    .description('give an administrator who cannot sign in a temporary passphrase; stop the console first')
    .argument('[username]', 'which administrator, if there are several')
    .action(async (wanted: string | undefined, options: FolderOptions) => {
      existingDatabaseOf(options);
      const { username, passphrase } = await recoverAdministrator(folderOf(options), wanted?.trim().toLowerCase());
      await print(`Temporary passphrase of ${username}: ${passphrase}\n`);
      warn('It must be changed at the next sign-in. Any one-time codes are removed, and the audit trail records this.');
    });
}
