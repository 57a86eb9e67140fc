// What surveillance does on worker threads.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { UNKNOWN_DAY } from '../../formats/common/options.ts';
import { type Filter, UNDATED } from '../../replay/filter/vocabulary.ts';
import { ProjectionStore } from '../../replay/projection-store/projection-store.ts';
import {
  type FilesSpec,
  type SourceSpec,
  type StoreUpdate,
  updateStore,
} from '../../replay/projection-store/source-spec.ts';
import { Calendar } from '../../runtime/calendar/calendar.ts';
import type { Closing } from '../../runtime/calendar/holidays.ts';
import type { Day } from '../../runtime/time/instant.ts';
import { type Db, readDatabase } from '../../store/database.ts';
import { isNews } from './alerts.ts';
import type { Finding } from './finding.ts';
import { findingStore, findingsOf } from './finding-store.ts';
import { representationFindings } from './representations.ts';
import { retailPriorityFindings, tradingMonths } from './retail-priority.ts';
import type { Thresholds } from './vocabulary.ts';

export { archiveTexts, writeAlerts } from './alert-files.ts';

export interface ScanJob {
  /** The store's file, or `''` to read the source afresh and keep nothing. */
  readonly store: string;
  /** The console's database, for its alerts. */
  readonly database: string;
  readonly source: SourceSpec;
  readonly filter: Filter;
  readonly thresholds: Thresholds;
  /** Those that operators have added to the calendar. */
  readonly closings: readonly Closing[];
}

export interface Scan extends StoreUpdate {
  readonly findings: readonly Finding[];
}

/** Every finding of the source's days so far, whether or not an earlier scan gave it. */
export function scan({ store: path, source, filter, thresholds, closings }: ScanJob): Promise<Scan> {
  return ProjectionStore.use(path, findingStore(thresholds), async (store) => {
    // An account's average is of its whole month and of every venue, whatever part of them is asked about.
    const wholeMonths = { from: filter.from?.replace(/\d\d$/, '01'), to: filter.to?.replace(/\d\d$/, '31') };
    const update = await updateStore(store, source, wholeMonths);
    const runs = 'paths' in source ? undefined : source.dayIds;
    const calendar = new Calendar(closings);
    const findings = [
      ...findingsOf(store.db, runs),
      ...tradingMonths(store.db, runs).flatMap((month) =>
        retailPriorityFindings(store.db, month, thresholds, calendar),
      ),
    ].filter((finding) =>
      concerns(finding, finding.kind === 'retail-priority' ? { ...filter, ...wholeMonths } : filter),
    );
    const origin = 'paths' in source ? await identityOf(source) : '';
    const named = (each: Finding): Finding => ({
      ...each,
      fingerprint: origin + each.fingerprint,
      day: each.day === UNKNOWN_DAY ? UNDATED : each.day,
    });
    return { ...update, findings: findings.map(named) };
  });
}

/** Gives only what would change an alert, so that the matching thread has little to do. */
export async function scanForNews(job: ScanJob): Promise<Scan & { found: number }> {
  const { findings, ...update } = await scan(job);
  return { ...update, found: findings.length, findings: newsIn(job.database, () => findings) };
}

export function checkRepresentations(job: Pick<ScanJob, 'database' | 'thresholds'> & { today: Day }): Finding[] {
  return newsIn(job.database, (db) => representationFindings(db, job.today, job.thresholds));
}

function newsIn(database: string, find: (db: Db) => readonly Finding[]): Finding[] {
  const db = readDatabase(database);
  try {
    return find(db).filter((finding) => isNews(db, finding));
  } finally {
    db.close();
  }
}

function concerns(finding: Finding, filter: Filter): boolean {
  const { from = finding.day, to = finding.day, member = finding.member, venue = finding.venue, symbol } = filter;
  const isInRange = from <= finding.day && finding.day <= to;
  return (
    isInRange && member === finding.member && venue === finding.venue && (!symbol || finding.symbols.includes(symbol))
  );
}

/** By content, so that the same file under another name raises nothing new. */
async function identityOf({ paths, rulebook }: FilesSpec): Promise<string> {
  const hash = createHash('sha256').update(rulebook);
  for (const path of paths) for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest('hex');
}
