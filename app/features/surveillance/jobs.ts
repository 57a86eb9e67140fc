import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { UNKNOWN_DAY } from '../../formats/options.ts';
import { type Filter, UNDATED } from '../../replay/filter/vocabulary.ts';
import { Digest } from '../../replay/projection-store/projection-store.ts';
import { type FileSource, type Reading, readSource, type Source } from '../../replay/projection-store/sources.ts';
import { Calendar } from '../../runtime/calendar/calendar.ts';
import type { Closing } from '../../runtime/calendar/holidays.ts';
import type { Db } from '../../store/database.ts';
import type { Finding } from './finding.ts';
import { findingsOf } from './finding-store.ts';
import { watchUnder } from './projection.ts';
import { retailPriorityFindings } from './retail-priority.ts';
import type { Thresholds } from './vocabulary.ts';

export interface ScanJob {
  /** The digest's file, or `''` to read the source afresh and keep nothing. */
  readonly digest: string;
  readonly source: Source;
  readonly filter: Filter;
  readonly thresholds: Thresholds;
  /** Those that operators have added to the calendar. */
  readonly closings: readonly Closing[];
}

export interface Scan extends Reading {
  readonly findings: readonly Finding[];
}

/** Every finding of the source's days so far, whether or not an earlier scan gave it. */
function scan({ digest: path, source, filter, thresholds, closings }: ScanJob): Promise<Scan> {
  return Digest.use(path, watchUnder(thresholds), async (digest) => {
    // An account's average is of its whole month and of every venue, whatever part of them is asked about.
    const wholeMonths = { from: filter.from?.replace(/\d\d$/, '01'), to: filter.to?.replace(/\d\d$/, '31') };
    const reading = await readSource(digest, source, wholeMonths);
    const sessions = 'paths' in source ? undefined : source.dayIds;
    const calendar = new Calendar(closings);
    const findings = [
      ...findingsOf(digest.db, sessions),
      ...monthsOf(digest.db, sessions).flatMap((month) =>
        retailPriorityFindings(digest.db, month, thresholds, calendar),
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
    return { ...reading, findings: findings.map(named) };
  });
}

function monthsOf(db: Db, sessions: readonly number[] | undefined): string[] {
  const days = db.prepare<[], { session: number; day: string }>('SELECT session, day FROM trading_days').all();
  return [
    ...new Set(days.filter(({ session }) => sessions?.includes(session) ?? true).map(({ day }) => day.slice(0, 7))),
  ];
}

function concerns(finding: Finding, filter: Filter): boolean {
  const { from = finding.day, to = finding.day, member = finding.member, venue = finding.venue, symbol } = filter;
  const isInRange = from <= finding.day && finding.day <= to;
  return (
    isInRange && member === finding.member && venue === finding.venue && (!symbol || finding.symbols.includes(symbol))
  );
}

/** By content, so that the same file under another name raises nothing new. */
async function identityOf({ paths, rulebook }: FileSource): Promise<string> {
  const hash = createHash('sha256').update(rulebook);
  for (const path of paths) for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest('hex');
}

export const SURVEILLANCE_JOBS = { scan };
