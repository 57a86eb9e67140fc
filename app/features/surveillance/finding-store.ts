import type { OrderCommand } from '../../../engine/commands.ts';
import type { Run, StoredProjection } from '../../replay/projection-store/projection-store.ts';
import { formatTime } from '../../runtime/time/instant.ts';
import { decimalText } from '../../runtime/wording.ts';
import type { Db } from '../../store/database.ts';
import type { Detection } from './detector.ts';
import { type Evidence, type Finding, fingerprintOf, MOST_EVIDENCE, thresholdsFor } from './finding.ts';
import type { Activity } from './patterns.ts';
import { emptyState, SURVEILLANCE, type SurveillanceResult, type SurveillanceState } from './projection.ts';
import { ACCOUNTS_SCHEMA, saveAccounts } from './retail-priority.ts';
import type { Thresholds } from './vocabulary.ts';

const FINDINGS_SCHEMA = `CREATE TABLE findings (
  run INTEGER, fingerprint TEXT, finding TEXT NOT NULL,
  PRIMARY KEY (run, fingerprint)
) STRICT`;

/** The tables that alerts are raised from. New thresholds apply to what is read from then on. */
export function findingStore(
  thresholds: Thresholds,
): StoredProjection<SurveillanceState, SurveillanceResult, Thresholds> {
  return {
    projection: SURVEILLANCE,
    options: thresholds,
    version: 3,
    schema: `${FINDINGS_SCHEMA}; ${ACCOUNTS_SCHEMA}`,
    breaksIn: ({ breaks }) => breaks,
    save(db, run, { detections, accounts, days }) {
      saveFindings(db, run, detections, thresholds);
      saveAccounts(db, run, accounts, days);
    },
    unsaved: ({ live, lately, principals, selfTrades }, { detector }) => ({
      ...emptyState(),
      live,
      lately,
      principals,
      selfTrades,
      detector,
    }),
  };
}

/** A run has one finding for each pattern, sender and day, however many detections there were. */
function saveFindings(db: Db, run: Run, detections: readonly Detection[], thresholds: Thresholds): void {
  const select = db.prepare<[number, string], string>('SELECT finding FROM findings WHERE run = ? AND fingerprint = ?');
  const stored = (fingerprint: string): Finding | null => JSON.parse(select.pluck().get(run.id, fingerprint) ?? 'null');
  const changed = new Map<string, Finding>();
  for (const { kind, day, member, account, activity, summary, total } of detections) {
    const fingerprint = fingerprintOf(kind, run.id, day, member, account);
    const known = changed.get(fingerprint) ??
      stored(fingerprint) ?? {
        ...{ fingerprint, kind, day, venue: run.rulebook.venue, member, account, summary },
        ...{ occurrences: 0, symbols: [], evidence: [], thresholds: thresholdsFor(kind, thresholds) },
      };
    const shown = activity.slice(0, MOST_EVIDENCE - known.evidence.length);
    changed.set(fingerprint, {
      ...known,
      summary: total ? summary : known.summary,
      occurrences: total ?? known.occurrences + 1,
      symbols: [...new Set([...known.symbols, ...activity.map(({ order }) => order.symbol)])],
      evidence: [...known.evidence, ...shown.map((each) => evidenceOf(run.id, each))],
    });
  }
  const insert = db.prepare('INSERT OR REPLACE INTO findings VALUES (?, ?, ?)');
  for (const [fingerprint, finding] of changed) insert.run(run.id, fingerprint, JSON.stringify(finding));
}

/** Of these runs, or of all. */
export function findingsOf(db: Db, runs?: readonly number[]): Finding[] {
  const select = db.prepare<object, string>(
    'SELECT finding FROM findings WHERE @ids IS NULL OR run IN (SELECT value FROM json_each(@ids))',
  );
  const rows = select.pluck().all({ ids: runs ? JSON.stringify(runs) : null });
  return rows.map((json) => JSON.parse(json));
}

function evidenceOf(session: number, { seq, time, order, what }: Activity): Evidence {
  return {
    text: what ? `${describe(order)}: ${what}` : describe(order),
    side: order.side,
    moment: { session, seq, time: time === undefined ? null : formatTime(time), order: order.id, symbol: order.symbol },
  };
}

function describe({ retail, side, qty, symbol, price, peg }: OrderCommand): string {
  const unpriced = peg ? `pegged (${peg})` : 'at the market';
  return `Type ${retail} ${side} ${qty.toLocaleString('en-US')} ${symbol} ${price ? `at ${decimalText(price)}` : unpriced}`;
}
