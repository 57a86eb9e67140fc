import { canonicalSymbol } from '../../protocol/symbology.ts';
import { conditions } from '../../replay/filter/sql.ts';
import type { Filter } from '../../replay/filter/vocabulary.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { systemClock } from '../../runtime/time/clock.ts';
import { formatTime } from '../../runtime/time/instant.ts';
import { type AuditRecord, AuditTrail } from '../../store/audit-trail.ts';
import type { Db } from '../../store/database.ts';
import type { HostContext } from '../../venue/feature.ts';
import type { FilesIdentity } from '../investigation/public.ts';
import type { Finding } from './finding.ts';
import { SEVERITY_SQL } from './severity.ts';
import type { AlertKind, AlertState, Severity } from './vocabulary.ts';

export interface Alert extends Omit<Finding, 'fingerprint'> {
  readonly id: number;
  readonly severity: Severity;
  readonly raisedAt: string;
  readonly state: AlertState;
  readonly assignee: string | null;
  /** Why it was dismissed, or where it was attached. */
  readonly outcome: string | null;
  /** `null` for the journal. */
  readonly files: FilesIdentity | null;
}

export interface Note {
  /** Of its audit record. */
  readonly seq: number;
  readonly time: string;
  readonly author: string;
  readonly text: string;
}

export type AlertRow = Omit<Alert, 'evidence' | 'thresholds' | 'symbols' | 'files'>;

export interface AlertFilter extends Filter {
  readonly ids?: readonly number[];
  readonly severity?: Severity;
  readonly state?: AlertState;
  readonly kind?: AlertKind;
  readonly assignee?: string;
}

const ROW = `id, kind, ${SEVERITY_SQL} AS severity, day, venue, member, account, summary, occurrences,
  raised_at AS raisedAt, state, assignee, outcome`;
const JSON_COLUMNS = ['symbols', 'thresholds', 'files', 'evidence'] as const;

export const subjectOf = (id: number): string => `alert:${id}`;

/** Whether keeping the finding would change anything: it is new, or its open alert has since happened again. */
export function isNews(db: Db, { fingerprint, occurrences, thresholds }: Finding): boolean {
  const grown = db.prepare<[number, string, string], number>(
    "SELECT state = 'open' AND occurrences < ? AND thresholds = ? FROM alerts WHERE fingerprint = ?",
  );
  return grown.pluck().get(occurrences, JSON.stringify(thresholds), fingerprint) !== 0;
}

export function alertOf(db: Db, id: number): Alert {
  const select = db.prepare<[number], Record<string, string>>(
    `SELECT ${ROW}, ${JSON_COLUMNS} FROM alerts WHERE id = ?`,
  );
  const row = select.get(id);
  if (!row) throw new Refusal(`There is no alert ${id}.`);
  const parsed = JSON_COLUMNS.map((column) => [column, JSON.parse(row[column] ?? 'null')]);
  return { ...row, ...Object.fromEntries(parsed) };
}

/** Newest first. A `limit` of -1 is none. */
export function alertRows(db: Db, wanted: AlertFilter, offset = 0, limit = -1): AlertRow[] {
  const { ids, state, kind, severity, assignee, symbol, venue, ...filter } = wanted;
  const [where, values] = conditions(filter, { state, kind, severity, assignee });
  const select = db.prepare<unknown[], AlertRow>(
    `SELECT ${ROW} FROM alerts WHERE ${where}
       AND (@ids IS NULL OR id IN (SELECT value FROM json_each(@ids)))
       AND (@venue IS NULL OR venue IS NULL OR venue = @venue)
       AND (@symbol IS NULL OR EXISTS (SELECT 1 FROM json_each(symbols) WHERE value IN (@symbol, @canonical)))
     ORDER BY day DESC, id DESC LIMIT @limit OFFSET @offset`,
  );
  return select.all(values, {
    ids: ids ? JSON.stringify(ids) : null,
    venue: venue ?? null,
    symbol: symbol ?? null,
    canonical: canonicalSymbol(symbol ?? ''),
    limit,
    offset,
  });
}

/** How many open alerts are this operator's or no one's. */
export function waitingFor(db: Db, username: string): number {
  const count = db.prepare<[string], number>(
    "SELECT count(*) FROM alerts WHERE state = 'open' AND (assignee IS NULL OR assignee = ?)",
  );
  return count.pluck().get(username) ?? 0;
}

export function historyOf(db: Db, id: number): AuditRecord[] {
  return new AuditTrail(db, systemClock).about(subjectOf(id));
}

/** Oldest first. A note is an audit record and nothing else, so it cannot be changed. */
export function notesOf(db: Db, id: number): Note[] {
  return historyOf(db, id)
    .filter(({ action }) => action === 'alert.noted')
    .map(({ seq, time, actor, detail }) => ({ seq, time, author: actor, text: JSON.parse(detail).note }));
}

/** The alerts on record. Whatever writes must run inside a transaction, where it also enters the audit trail. */
export class Alerts {
  readonly #context: HostContext;

  constructor(context: HostContext) {
    this.#context = context;
  }

  /** Raises a finding, or adds its later evidence to the open alert. Returns whether it was new. */
  keep(finding: Finding, files: FilesIdentity | null): boolean {
    const { db, audit, clock } = this.#context;
    if (!isNews(db, finding)) return false;
    const row = {
      ...finding,
      ...Object.fromEntries(JSON_COLUMNS.map((column) => [column, JSON.stringify({ ...finding, files }[column])])),
      raisedAt: formatTime(clock()),
    };
    const grown = db.prepare(
      `UPDATE alerts SET summary = @summary, occurrences = @occurrences, symbols = @symbols, evidence = @evidence
       WHERE fingerprint = @fingerprint`,
    );
    if (grown.run(row).changes > 0) return false;
    const { lastInsertRowid } = db
      .prepare(
        `INSERT INTO alerts (fingerprint, kind, day, venue, member, account, summary, occurrences, ${JSON_COLUMNS}, raised_at)
         VALUES (@fingerprint, @kind, @day, @venue, @member, @account, @summary, @occurrences,
           @symbols, @thresholds, @files, @evidence, @raisedAt)`,
      )
      .run(row);
    const { kind, member, summary } = finding;
    const subject = subjectOf(Number(lastInsertRowid));
    audit.record({ actor: 'system', action: 'alert.raised', subject, detail: { kind, member, summary } });
    return true;
  }

  /** Moves an alert on from the state that `from` names. */
  change(id: number, from: AlertState, to: Partial<Pick<Alert, 'state' | 'assignee' | 'outcome'>>): void {
    const alert = alertOf(this.#context.db, id);
    if (alert.state !== from) throw new Refusal(`Alert ${id} is ${alert.state}, and this needs one that is ${from}.`);
    const { state, assignee, outcome } = { ...alert, ...to };
    const update = this.#context.db.prepare('UPDATE alerts SET state = ?, assignee = ?, outcome = ? WHERE id = ?');
    update.run(state, assignee, outcome, id);
  }
}
