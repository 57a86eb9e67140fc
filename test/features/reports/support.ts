import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { reportOf } from '../../../app/features/reports/statistics/report.ts';
import { LEDGER } from '../../../app/features/reports/statistics/report-store.ts';
import { Digest } from '../../../app/replay/projection-store/projection-store.ts';
import { readSource } from '../../../app/replay/projection-store/sources.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { jsonLines } from './worked-session.ts';

export function scratchFile(name: string, content: string | readonly object[]) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, typeof content === 'string' ? content : jsonLines(content));
  return path;
}

/** Plays commands from a file, and lends the ledger that they make. */
export function withLedger(commands, use, rulebook = 'byx-2025') {
  return Digest.use('', LEDGER, async (digest) => {
    await readSource(digest, { paths: [scratchFile('session.jsonl', commands)], rulebook, hints: {} }, {});
    return use(digest.db);
  });
}

export const reportOn = (commands, { filter = {}, consolidated = [], rulebook = undefined } = {}) =>
  withLedger(commands, (db) => reportOf(db, filter, consolidated), rulebook);
