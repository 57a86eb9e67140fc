import type { OrderCommand } from '../../../engine/commands.ts';
import type { Session } from '../../replay/projection-store/projection-store.ts';
import { type Day, formatTime } from '../../runtime/time/instant.ts';
import { decimalText } from '../../runtime/wording.ts';
import type { Db } from '../../store/database.ts';
import { type Evidence, type Finding, fingerprintOf, MOST_EVIDENCE, thresholdsFor } from './finding.ts';
import type { Act, Episode } from './patterns.ts';
import type { AlertKind, Thresholds } from './vocabulary.ts';

export const FINDINGS_SCHEMA = `CREATE TABLE findings (
  session INTEGER, fingerprint TEXT, finding TEXT NOT NULL,
  PRIMARY KEY (session, fingerprint)
) STRICT`;

export interface Sighting extends Episode, Pick<Finding, 'member' | 'account'> {
  readonly kind: AlertKind;
  readonly day: Day;
}

/** A session's findings: one for each pattern, sender and day, however many episodes there were. */
export class Sightings {
  readonly #db: Db;
  readonly #session: Session;
  readonly #thresholds: Thresholds;
  readonly #changed = new Map<string, Finding>();

  constructor(db: Db, session: Session, thresholds: Thresholds) {
    this.#db = db;
    this.#session = session;
    this.#thresholds = thresholds;
  }

  note({ kind, day, member, account, acts, summary, total }: Sighting): void {
    const { venue } = this.#session.rulebook;
    const fingerprint = fingerprintOf(kind, this.#session.id, day, member, account);
    const known = this.#changed.get(fingerprint) ??
      this.#stored(fingerprint) ?? {
        ...{ fingerprint, kind, day, venue, member, account, summary },
        ...{ occurrences: 0, symbols: [], evidence: [], thresholds: thresholdsFor(kind, this.#thresholds) },
      };
    const shown = acts.slice(0, MOST_EVIDENCE - known.evidence.length);
    this.#changed.set(fingerprint, {
      ...known,
      summary: total ? summary : known.summary,
      occurrences: total ?? known.occurrences + 1,
      symbols: [...new Set([...known.symbols, ...acts.map(({ order }) => order.symbol)])],
      evidence: [...known.evidence, ...shown.map((act) => evidenceOf(this.#session.id, act))],
    });
  }

  write(): void {
    const keep = this.#db.prepare('INSERT OR REPLACE INTO findings VALUES (?, ?, ?)');
    for (const [fingerprint, finding] of this.#changed)
      keep.run(this.#session.id, fingerprint, JSON.stringify(finding));
    this.#changed.clear();
  }

  #stored(fingerprint: string): Finding | undefined {
    const stored = this.#db.prepare<[number, string], string>(
      'SELECT finding FROM findings WHERE session = ? AND fingerprint = ?',
    );
    const json = stored.pluck().get(this.#session.id, fingerprint);
    return json === undefined ? undefined : JSON.parse(json);
  }
}

/** Of these sessions, or of all. */
export function findingsOf(db: Db, sessions?: readonly number[]): Finding[] {
  const select = db.prepare<object, string>(
    'SELECT finding FROM findings WHERE @ids IS NULL OR session IN (SELECT value FROM json_each(@ids))',
  );
  const rows = select.pluck().all({ ids: sessions ? JSON.stringify(sessions) : null });
  return rows.map((json) => JSON.parse(json));
}

function evidenceOf(session: number, { seq, time, order, what }: Act): Evidence {
  return {
    text: what ? `${describe(order)}: ${what}` : describe(order),
    moment: { session, seq, time: time === undefined ? null : formatTime(time), order: order.id, symbol: order.symbol },
  };
}

function describe({ retail, side, qty, symbol, price, peg }: OrderCommand): string {
  const unpriced = peg ? `pegged (${peg})` : 'at the market';
  return `Type ${retail} ${side} ${qty.toLocaleString('en-US')} ${symbol} ${price ? `at ${decimalText(price)}` : unpriced}`;
}
