import { messageOf } from '../runtime/refusal.ts';
import { type AuditHead, type AuditRecord, chainHash, EMPTY_HEAD, lastAuditSeq } from './audit-trail.ts';
import type { Db } from './database.ts';

export interface Verification {
  /** Sentences for a person. None means that the records are intact. */
  readonly faults: readonly string[];
  readonly firstAltered: number | null;
  /** The last record before any break in the hash chain. */
  readonly head: AuditHead;
  readonly commands: number;
}

/** A further check, by the feature that owns the records. It returns its faults. */
export type Check = (db: Db) => readonly string[];

/** `keptHash` is a head from an earlier day. Only it can expose a trail that was rewritten, hashes and all. */
export function verify(db: Db, checks: readonly Check[], keptHash?: string): Verification {
  let trail: TrailReading = { head: EMPTY_HEAD, firstAltered: null, faults: [] };
  let commands = 0;
  const checkTrail: Check = () => {
    trail = readTrail(db, keptHash);
    return trail.faults;
  };
  const checkJournal: Check = () => {
    const days = journalCounts(db);
    commands = days.reduce((sum, { count }) => sum + count, 0);
    return days.flatMap(journalFaults);
  };
  // One read transaction, so that a running console cannot change the records between checks.
  db.exec('BEGIN');
  try {
    const faults = [checkTrail, checkJournal, ...checks, checkPages].flatMap((check) => attempt(check, db));
    return { ...trail, faults: [...new Set(faults)], commands };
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

type TrailReading = Pick<Verification, 'head' | 'firstAltered' | 'faults'>;

function readTrail(db: Db, keptHash: string | undefined): TrailReading {
  let head = EMPTY_HEAD;
  let holdsKept = keptHash === undefined || keptHash === head.hash;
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
    holdsKept ||= record.hash === keptHash;
  }
  if (head.seq < lastAuditSeq(db)) return brokenBy('has been removed, with any after it');
  const faults = holdsKept ? [] : ['The kept hash is not in this audit trail: the trail was rewritten or cut short.'];
  return { head, firstAltered: null, faults };
}

interface DayCount {
  readonly day: string;
  readonly count: number;
  readonly lastSeq: number;
  readonly firstUnreadable: number | null;
}

function journalCounts(db: Db): DayCount[] {
  return db
    .prepare<[], DayCount>(
      `SELECT day, count(*) AS count, max(seq) AS lastSeq,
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
