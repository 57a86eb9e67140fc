import { canonicalSymbol } from '../../protocol/symbology.ts';
import { conditions } from '../../replay/filter/sql.ts';
import type { Filter } from '../../replay/filter/vocabulary.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { formatTime } from '../../runtime/time/instant.ts';
import type { Db } from '../../store/database.ts';
import type { HostContext } from '../../venue/feature.ts';
import type { FilesIdentity } from '../investigation/public.ts';
import type { Finding } from './finding.ts';
import type { AlertKind, AlertState } from './vocabulary.ts';

export interface Alert extends Omit<Finding, 'fingerprint'> {
  readonly id: number;
  readonly raisedAt: string;
  readonly state: AlertState;
  readonly assignee: string | null;
  /** Why it was dismissed, or where it was attached. */
  readonly outcome: string | null;
  /** `null` for the journal. */
  readonly files: FilesIdentity | null;
}

export type AlertRow = Omit<Alert, 'evidence' | 'thresholds' | 'symbols' | 'files'>;

export interface AlertFilter extends Filter {
  readonly state?: AlertState;
  readonly kind?: AlertKind;
  readonly assignee?: string;
}

const ROW =
  'id, kind, day, venue, member, account, summary, occurrences, raised_at AS raisedAt, state, assignee, outcome';
const JSON_COLUMNS = ['symbols', 'thresholds', 'files', 'evidence'] as const;

export const subjectOf = (id: number): string => `alert:${id}`;

/** Whether keeping the finding would change anything: it is new, or its open alert has since happened again. */
export function isNews(db: Db, { fingerprint, occurrences, thresholds }: Finding): boolean {
  const grown = db.prepare<[number, string, string], number>(
    "SELECT state = 'open' AND occurrences < ? AND thresholds = ? FROM alerts WHERE fingerprint = ?",
  );
  return grown.pluck().get(occurrences, JSON.stringify(thresholds), fingerprint) !== 0;
}

/** The alerts on record. Whatever writes must run inside a transaction, where it also enters the audit trail. */
export class Alerts {
  readonly #context: HostContext;

  constructor(context: HostContext) {
    this.#context = context;
  }

  get(id: number): Alert {
    const select = this.#context.db.prepare<[number], Record<string, string>>(
      `SELECT ${ROW}, ${JSON_COLUMNS} FROM alerts WHERE id = ?`,
    );
    const row = select.get(id);
    if (!row) throw new Refusal(`There is no alert ${id}.`);
    const parsed = JSON_COLUMNS.map((column) => [column, JSON.parse(row[column] ?? 'null')]);
    return { ...row, ...Object.fromEntries(parsed) };
  }

  /** Newest first. */
  list({ state, kind, assignee, symbol, venue, ...filter }: AlertFilter, offset: number, limit: number): AlertRow[] {
    const [where, values] = conditions(filter, { state, kind, assignee });
    const select = this.#context.db.prepare<unknown[], AlertRow>(
      `SELECT ${ROW} FROM alerts WHERE ${where}
         AND (@venue IS NULL OR venue IS NULL OR venue = @venue)
         AND (@symbol IS NULL OR EXISTS (SELECT 1 FROM json_each(symbols) WHERE value IN (@symbol, @canonical)))
       ORDER BY day DESC, id DESC LIMIT @limit OFFSET @offset`,
    );
    return select.all(values, {
      venue: venue ?? null,
      symbol: symbol ?? null,
      canonical: canonicalSymbol(symbol ?? ''),
      limit,
      offset,
    });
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
    const alert = this.get(id);
    if (alert.state !== from) throw new Refusal(`Alert ${id} is ${alert.state}, and this needs one that is ${from}.`);
    const { state, assignee, outcome } = { ...alert, ...to };
    const update = this.#context.db.prepare('UPDATE alerts SET state = ?, assignee = ?, outcome = ? WHERE id = ?');
    update.run(state, assignee, outcome, id);
  }
}
