// A restore changes a folder's records in several renames. Between them the folder has parts of two sets of records, or
// no database, which a start would take for a new folder.

import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Refusal } from '../runtime/refusal.ts';
import { syncFolders } from '../runtime/sync-folders.ts';

const MARK = 'restore.unfinished';

/** The mark stays if `replace` does not return. */
export function whileUnfinished(dataDir: string, replace: () => void): void {
  writeFileSync(join(dataDir, MARK), '');
  syncFolders(dataDir, []);
  replace();
  syncFolders(dataDir, []);
  rmSync(join(dataDir, MARK));
  syncFolders(dataDir, []);
}

export function refuseUnfinishedRestore(dataDir: string): void {
  if (!existsSync(join(dataDir, MARK))) return;
  throw new Refusal(
    `A restore into ${dataDir} was cut short. Run "rpi-console restore" again, with --overwrite. ` +
      'The earlier records are kept, in the folder or in its replaced-TIME folder.',
  );
}
