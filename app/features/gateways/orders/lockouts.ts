import { symbolOf } from '../../../protocol/orders/commands.ts';
import type { Purge } from '../../../protocol/orders/purge.ts';
import { type OrderFields, REASON, RequestError } from '../../../protocol/orders/request.ts';
import type { HostContext } from '../../../venue/feature.ts';
import { prepareAll, type Statements } from '../common/statements.ts';

const SQL = {
  any: 'SELECT 1 FROM lockouts LIMIT 1',
  of: 'SELECT scope FROM lockouts WHERE day = ? AND member = ?',
  lock: 'REPLACE INTO lockouts VALUES (?, ?, ?)',
  lift: 'DELETE FROM lockouts WHERE day = ? AND member = ? AND scope = ?',
  forget: 'DELETE FROM lockouts WHERE day < ?',
} as const;

const ALL = 'all orders';
const ofSymbol = (symbol: string | undefined): string => `symbol ${symbol}`;
const ofGroup = (group: number | string | undefined): string => `risk group ${Number(group)}`;

/** By RiskReset's letter: the scope that an order with these terms falls in. */
const SCOPES: ReadonlyMap<string, (terms: OrderFields) => string> = new Map([
  ['F', () => ALL],
  ['S', (terms: OrderFields) => ofSymbol(symbolOf(terms))],
  ['C', (terms: OrderFields) => ofGroup(terms.RiskGroupID)],
]);

/** The lockouts that members have put on themselves. Each lasts until it is reset or the day ends. */
export class Lockouts {
  readonly #venue: HostContext['venue'];
  readonly #sql: Statements<typeof SQL>;
  /** Spares each order a query where nobody locks out. */
  #isUsed: boolean;

  constructor({ db, venue }: Pick<HostContext, 'db' | 'venue'>) {
    this.#venue = venue;
    this.#sql = prepareAll(db, SQL);
    this.#isUsed = this.#sql.any.get() !== undefined;
  }

  of(member: string): string[] {
    return this.#isUsed ? (this.#sql.of.pluck().all(this.#venue.day.day, member) as string[]) : [];
  }

  lock(member: string, { symbol, groups }: Purge): void {
    const { day } = this.#venue.day;
    this.#isUsed = true;
    this.#sql.forget.run(day);
    const scopes = groups.length > 0 ? groups.map(ofGroup) : [symbol ? ofSymbol(symbol) : ALL];
    for (const scope of scopes) this.#sql.lock.run(day, member, scope);
  }

  /** Lifts those that the terms' RiskReset names. */
  reset(member: string, terms: OrderFields): void {
    for (const [letter, scopeOf] of SCOPES) {
      if (terms.RiskReset?.includes(letter)) this.#sql.lift.run(this.#venue.day.day, member, scopeOf(terms));
    }
  }

  check(member: string, terms: OrderFields): void {
    const locked = this.of(member);
    if (locked.length === 0) return;
    for (const [letter, scopeOf] of SCOPES) {
      if (!locked.includes(scopeOf(terms))) continue;
      const text = `Locked out of ${scopeOf(terms)}. RiskReset ${letter} lifts it.`;
      throw new RequestError(text, letter === 'S' ? REASON.symbolRisk : REASON.memberRisk);
    }
  }
}
