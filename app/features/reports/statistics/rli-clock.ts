import type { RliSide } from '../../../../engine/events.ts';
import type { Day, Nanos } from '../../../runtime/time/instant.ts';
import type { Db } from '../../../store/database.ts';

export const RLI_SCHEMA = `CREATE TABLE rli (
  session INTEGER, day TEXT, symbol TEXT, buy INTEGER NOT NULL, sell INTEGER NOT NULL, either INTEGER NOT NULL,
  PRIMARY KEY (session, day, symbol)
) STRICT, WITHOUT ROWID`;

/** The side that each symbol's RLI shows, and since when. */
export type RliState = Map<string, { readonly side: RliSide; readonly since: Nanos }>;

/** Times the Retail Liquidity Identifier, 11.24(e). `now` is the time on record so far, which leaves out the nights. */
export class RliClock {
  readonly state: RliState;
  readonly #timeOn = new Map<string, { buy: Nanos; sell: Nanos; either: Nanos }>();

  constructor(state: RliState = new Map()) {
    this.state = state;
  }

  set(symbol: string, side: RliSide, now: Nanos): void {
    const { side: was, since } = this.state.get(symbol) ?? { side: 'none', since: now };
    const timeOn = this.#timeOn.get(symbol) ?? { buy: 0n, sell: 0n, either: 0n };
    if (was === 'buy' || was === 'both') timeOn.buy += now - since;
    if (was === 'sell' || was === 'both') timeOn.sell += now - since;
    if (was !== 'none') timeOn.either += now - since;
    this.#timeOn.set(symbol, timeOn);
    if (side === 'none') this.state.delete(symbol);
    else this.state.set(symbol, { side, since: now });
  }

  /** Adds the time on up to `now` to what is stored. */
  write(db: Db, session: number, day: Day, now: Nanos): void {
    for (const [symbol, { side }] of this.state) this.set(symbol, side, now);
    const add = db.prepare(
      `INSERT INTO rli VALUES (@session, @day, @symbol, @buy, @sell, @either)
       ON CONFLICT DO UPDATE SET buy = buy + @buy, sell = sell + @sell, either = either + @either`,
    );
    for (const [symbol, timeOn] of this.#timeOn) add.run({ session, day, symbol, ...timeOn });
    this.#timeOn.clear();
  }
}
