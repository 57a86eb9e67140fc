import type { Command } from 'commander';
import { systemClock } from '../../runtime/time/clock.ts';
import { restore } from '../../store/backup.ts';
import { databasePath } from '../../store/database.ts';
import { timeStampOf } from '../records/verified-backup.ts';
import { verifyDatabase } from '../records/verify-folder.ts';
import { type FolderOptions, folderOf, withFolderOptions } from './folder.ts';
import { EXIT_DIFFERENCE, print, printable, warn } from './output.ts';

export function register(program: Command): void {
  withFolderOptions(program.command('restore'))
    .description('bring a backup into a data folder')
    .argument('<backup>', 'a file that backup wrote')
    .option('--overwrite', "replace the folder's records; they are set aside, not deleted")
    .action(async (backup: string, options: FolderOptions & { readonly overwrite?: boolean }) => {
      const aside = restore(backup, folderOf(options), options.overwrite ?? false, timeStampOf(systemClock()));
      const { faults, head } = verifyDatabase(databasePath(folderOf(options)));
      if (faults.length > 0) process.exitCode = EXIT_DIFFERENCE;
      await print(printable(`Restored to ${folderOf(options)}\nHead hash (record ${head.seq}): ${head.hash}\n`));
      if (aside) await print(printable(`The records that were there are now in ${aside}\n`));
      // An altered backup may still be the only copy, so it is restored, but not in silence.
      for (const fault of faults) warn(`The backup does not verify. ${fault}`);
    });
}
