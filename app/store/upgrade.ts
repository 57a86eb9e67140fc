import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Clock } from '../runtime/time/clock.ts';
import { anchor, checkSinceStop, PROOF_ACTIONS, recordStart } from './anchors.ts';
import { AuditTrail } from './audit-trail.ts';
import { isChained, LOG_NAMES } from './chain/coverage.ts';
import { chainWholeLog, LogChain } from './chain/log-blocks.ts';
import { chainDifferences, type RecordStates, readRecords } from './chain/record-changes.ts';
import type { Db } from './database.ts';
import { fileChunks, filesIn, keepFile } from './kept-files.ts';
import { IN_FOLDER } from './layout.ts';
import { formatVersionOf } from './migrations.ts';
import { sha256OfChunks } from './sha256.ts';

/** For `migrate`: chains what each migration does to the records, in its own transaction, and anchors the result. */
export function provingMigrations(db: Db, clock: Clock): (apply: () => void) => void {
  const isNew = formatVersionOf(db) === 0;
  const audit = new AuditTrail(db, clock);
  let records: RecordStates | undefined;
  return (apply) => {
    const wasChained = isChained(db);
    if (wasChained && !records) {
      recordStart(db, audit, checkSinceStop(db));
      records = readRecords(db);
    }
    apply();
    LogChain.forget(db);
    if (!isChained(db)) return;
    if (!wasChained) sealAsFound(db);
    const migrated = readRecords(db);
    chainDifferences(db, records ?? new Map(), migrated);
    records = migrated;
    const action = wasChained ? PROOF_ACTIONS.upgraded : PROOF_ACTIONS.sealedAsFound;
    if (!isNew) anchor(db, audit, action, { format: formatVersionOf(db) });
  };
}

function sealAsFound(db: Db): void {
  for (const log of LOG_NAMES) chainWholeLog(db, log);
  const dataDir = dirname(db.name);
  for (const path of filesIn(dataDir, IN_FOLDER.captures)) {
    const place = join(dataDir, path);
    keepFile(db, { path, size: statSync(place).size, sha256: sha256OfChunks(fileChunks(place)) });
  }
}
