import { messageOf } from '../runtime/refusal.ts';
import { checkAnchors, checkSinceStop, lastAnchor } from './anchors.ts';
import { type AuditHead, type AuditRecord, chainHash, EMPTY_HEAD, lastAuditSeq } from './audit-trail.ts';
import { checkLogs } from './chain/check-logs.ts';
import { isChained } from './chain/coverage.ts';
import { checkRecords } from './chain/record-changes.ts';
import type { Db } from './database.ts';
import { checkKeptFiles } from './kept-files.ts';
import { checkSchema } from './schema-check.ts';
import { sealedRows } from './sealed-rows.ts';

export interface Verification {
  /** Sentences for a person. None means that the records are intact. */
  readonly faults: readonly string[];
  readonly firstAltered: number | null;
  /** The last record before any break in the hash chain. */
  readonly head: AuditHead;
  readonly commands: number;
  /** The audit record up to whose time the kept hash, or else the head, vouches for every record. */
  readonly anchor: Pick<AuditRecord, 'seq' | 'time'> | null;
}

/** A further check, by the feature that owns the records. It returns its faults. */
export type Check = (db: Db) => readonly string[];

export interface VerifyOptions {
  /** A head from an earlier day. Only it can expose records that were rewritten, hashes and all. */
  readonly keptHash?: string;
}

export function verify(db: Db, checks: readonly Check[], { keptHash }: VerifyOptions = {}): Verification {
  let trail: TrailReading = { head: EMPTY_HEAD, firstAltered: null, faults: [] };
  let commands = 0;
  let anchor: Verification['anchor'] = null;
  const checkTrail: Check = () => {
    trail = readTrail(db, keptHash);
    const last = lastAnchor(db, trail.keptSeq ?? trail.head.seq);
    if (last) anchor = { seq: last.seq, time: last.time };
    return trail.faults;
  };
  const checkJournal: Check = () => {
    const days = journalCounts(db).filter(({ dayId }) => !sealedRows(db, 'journal', dayId));
    commands = days.reduce((sum, { count }) => sum + count, 0);
    return days.flatMap(journalFaults);
  };
  const checkChainedLogs: Check = () => {
    const chained = db.prepare<[], number>("SELECT total(last - first + 1) FROM log_blocks WHERE log = 'journal'");
    commands = chained.pluck().get() ?? 0;
    return checkLogs(db, { sealedRows });
  };
  // One read transaction, so that a running console cannot change the records between checks.
  if (!db.inTransaction) db.exec('BEGIN');
  try {
    const ofRecords = isChained(db) ? [checkChainedLogs, checkRecords, checkSinceStop] : [checkSchema];
    const all = [checkTrail, checkJournal, ...ofRecords, checkAnchors, checkKeptFiles, ...checks, checkPages];
    const faults = [...new Set(all.flatMap((check) => attempt(check, db)))];
    return { faults, firstAltered: trail.firstAltered, head: trail.head, commands, anchor };
  } finally {
    if (db.inTransaction) db.exec('ROLLBACK');
  }
}

function attempt(check: Check, db: Db): readonly string[] {
  try {
    return check(db);
  } catch (error) {
    return [`Part of the database cannot be read: ${messageOf(error)}.`];
  }
}

type TrailReading = Pick<Verification, 'head' | 'firstAltered' | 'faults'> & { readonly keptSeq?: number };

function readTrail(db: Db, keptHash: string | undefined): TrailReading {
  let head = EMPTY_HEAD;
  let keptSeq = keptHash === head.hash ? head.seq : undefined;
  const brokenBy = (how: string): TrailReading => {
    const firstAltered = head.seq + 1;
    return { head, firstAltered, faults: [`Audit record ${firstAltered} ${how}.`] };
  };
  for (const record of db.prepare<[], AuditRecord>('SELECT * FROM audit_trail ORDER BY seq').iterate()) {
    if (record.seq !== head.seq + 1) return brokenBy('has been removed');
    if (record.hash !== chainHash(head.hash, record)) {
      return brokenBy(`has been altered: it now reads "${record.action}" by ${record.actor} at ${record.time}`);
    }
    head = { seq: record.seq, hash: record.hash };
    if (record.hash === keptHash) keptSeq = record.seq;
  }
  if (head.seq < lastAuditSeq(db)) return brokenBy('has been removed, with any after it');
  const faults = head.seq > lastAuditSeq(db) ? ["The audit trail's count in sqlite_sequence has been altered."] : [];
  if (keptHash !== undefined && keptSeq === undefined) {
    faults.push('The kept hash is not in this audit trail: the trail was rewritten or cut short.');
  }
  return { head, firstAltered: null, faults, keptSeq };
}

interface DayCount {
  readonly dayId: number;
  readonly day: string;
  readonly count: number;
  readonly lastSeq: number;
  readonly firstUnreadable: number | null;
}

/** All that can be checked of commands from before the chain. */
function journalCounts(db: Db): DayCount[] {
  return db
    .prepare<[], DayCount>(
      `SELECT day_id AS dayId, coalesce(day, 'trading day ' || day_id) AS day, count(*) AS count, max(seq) AS lastSeq,
         min(seq) FILTER (WHERE NOT (json_valid(command) AND json_valid(events))) AS firstUnreadable
       FROM journal LEFT JOIN trading_days ON id = day_id GROUP BY day_id`,
    )
    .all();
}

function journalFaults({ day, count, lastSeq, firstUnreadable }: DayCount): string[] {
  if (count !== lastSeq) return [`The journal of ${day} lacks ${lastSeq - count} of its ${lastSeq} commands.`];
  return firstUnreadable === null ? [] : [`Command ${firstUnreadable} in the journal of ${day} cannot be read.`];
}

export function checkPages(db: Db): string[] {
  const findings = db.prepare<[], string>('PRAGMA integrity_check(5)').pluck().all();
  return findings.filter((finding) => finding !== 'ok').map((finding) => `The file is damaged: ${finding}`);
}
