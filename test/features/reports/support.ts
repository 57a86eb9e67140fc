import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { reportOf } from '../../../app/features/reports/statistics/report.ts';
import { REPORT_STORE } from '../../../app/features/reports/statistics/report-store.ts';
import { ProjectionStore } from '../../../app/replay/projection-store/projection-store.ts';
import { updateStore } from '../../../app/replay/projection-store/source-spec.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { jsonLines } from './worked-session.ts';

export function scratchFile(name: string, content: string | readonly object[]) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, typeof content === 'string' ? content : jsonLines(content));
  return path;
}

/** Plays commands from a file, and lends the report store that they make. */
export function withReportStore(commands, use, rulebook = 'byx-2025') {
  return ProjectionStore.use('', REPORT_STORE, async (store) => {
    await updateStore(store, { paths: [scratchFile('session.jsonl', commands)], rulebook, hints: {} }, {});
    return use(store.db);
  });
}

export const reportOn = (commands, { filter = {}, consolidated = [], rulebook = undefined } = {}) =>
  withReportStore(commands, (db) => reportOf(db, filter, consolidated), rulebook);
