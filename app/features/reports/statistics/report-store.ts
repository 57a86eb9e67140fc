import type { OrderCommand } from '../../../../engine/commands.ts';
import type { TradeEvent } from '../../../../engine/events.ts';
import { DOLLAR } from '../../../../engine/price.ts';
import type { Reader, Recipe, Session } from '../../../replay/projection-store/projection-store.ts';
import type { Step } from '../../../replay/projection-store/steps.ts';
import { enteredRetailOrder, forgetFinished, type LiveRetailOrders } from '../../../replay/totals/retail-orders.ts';
import type { Day, Nanos } from '../../../runtime/time/instant.ts';
import type { Db, Statement } from '../../../store/database.ts';
import { FILLS_SCHEMA, INSERT_FILL } from './fills.ts';
import { ALL, TALLIES_SCHEMA, Tallies } from './member-sums.ts';
import { RLI_SCHEMA, RliClock, type RliState } from './rli-clock.ts';
import { type FillGroup, SPREAD_SCALE, type Sums } from './sums.ts';
import { type Band, bucketOf, type FillKind, type StepUp } from './vocabulary.ts';

const DAYS_SCHEMA = `CREATE TABLE days (
  session INTEGER, day TEXT, traded INTEGER NOT NULL, on_record INTEGER NOT NULL,
  PRIMARY KEY (session, day)
) STRICT, WITHOUT ROWID`;

interface LedgerState {
  readonly day: Day | undefined;
  /** The day's latest time. */
  readonly time: Nanos | undefined;
  /** The time on record so far: for each day, from its first record to its last. */
  readonly elapsed: Nanos;
  readonly live: LiveRetailOrders;
  readonly rli: RliState;
}

/** The digest that reports are drawn from: each day's sums, RLI time and Retail fills. */
export const LEDGER: Recipe<LedgerState> = {
  version: 1,
  schema: [DAYS_SCHEMA, TALLIES_SCHEMA, RLI_SCHEMA, FILLS_SCHEMA].join(';'),
  reader: (db, session, state) => new LedgerReader(db, session, state),
};

class LedgerReader implements Reader<LedgerState> {
  readonly #db: Db;
  readonly #session: number;
  readonly #insertFill: Statement;
  readonly #tallies = new Tallies();
  readonly #live: LiveRetailOrders;
  readonly #rli: RliClock;
  #day: Day | undefined;
  #time: Nanos | undefined;
  #elapsed: Nanos;
  #elapsedAtFlush: Nanos;
  #traded = false;

  constructor(db: Db, session: Session, state?: LedgerState) {
    this.#db = db;
    this.#session = session.id;
    this.#insertFill = db.prepare(INSERT_FILL);
    this.#live = state?.live ?? new Map();
    this.#rli = new RliClock(state?.rli);
    this.#day = state?.day;
    this.#time = state?.time;
    this.#elapsed = this.#elapsedAtFlush = state?.elapsed ?? 0n;
  }

  read(step: Step): void {
    this.#advance(step);
    const order = enteredRetailOrder(step);
    if (order) this.#enter(order);
    let fills = 0;
    for (const event of step.events) {
      if (event.type === 'rli') this.#rli.set(event.symbol, event.side, this.#elapsed);
      if (event.type === 'accepted' || event.type === 'print') this.#traded = true;
      if (event.type === 'trade' || event.type === 'print') {
        this.#tallies.of(event.symbol, ALL).add('venue-volume', BigInt(event.qty));
      }
      if (event.type !== 'trade') continue;
      const [taker, maker] = [this.#live.get(event.taker), this.#live.get(event.maker)];
      if (taker) this.#fill(step, fills++, event, taker, kindOfTaking(event));
      if (maker) this.#fill(step, fills++, event, maker, 'resting');
    }
    forgetFinished(this.#live, step);
  }

  flush(): LedgerState {
    const [db, session, day] = [this.#db, this.#session, this.#day];
    if (day !== undefined) {
      this.#tallies.write(db, session, day);
      this.#rli.write(db, session, day, this.#elapsed);
      db.prepare(
        `INSERT INTO days VALUES (@session, @day, @traded, @onRecord)
         ON CONFLICT DO UPDATE SET traded = max(traded, @traded), on_record = on_record + @onRecord`,
      ).run({ session, day, traded: Number(this.#traded), onRecord: this.#elapsed - this.#elapsedAtFlush });
    }
    this.#traded = false;
    this.#elapsedAtFlush = this.#elapsed;
    return { day, time: this.#time, elapsed: this.#elapsed, live: this.#live, rli: this.#rli.state };
  }

  #advance({ day, time }: Step): void {
    if (day !== this.#day) {
      this.flush();
      this.#day = day;
      this.#time = time;
    }
    // A file's times may run backwards; the clock does not.
    if (time === undefined || (this.#time !== undefined && time <= this.#time)) return;
    this.#elapsed += time - (this.#time ?? time);
    this.#time = time;
  }

  #enter(order: OrderCommand): void {
    const sums = this.#tallies.of(order.symbol, order.member);
    const bucket = bucketOf(order.qty);
    sums.add(`orders.${bucket}`, 1n);
    sums.add(`entered.${bucket}`, BigInt(order.qty));
    this.#live.set(order.id, order);
  }

  #fill({ day, seq, time }: Step, ordinal: number, trade: TradeEvent, order: OrderCommand, kind: FillKind): void {
    const { symbol, qty, price, nbb, nbo, passedPrice } = trade;
    const improvement = kind === 'resting' ? 0 : (trade.improvement ?? 0);
    const stepUp = improvement > 0 ? stepUpOf(trade) : null;
    const band: Band = price < DOLLAR ? 'sub-dollar' : 'dollar';
    const bucket = bucketOf(order.qty);
    const sums = this.#tallies.of(symbol, order.member);
    const shares = BigInt(qty);
    const count = (group: FillGroup): void => {
      sums.add(`${group}.fills`, 1n);
      sums.add(`${group}.shares`, shares);
      sums.add(`${group}.improvement`, shares * BigInt(improvement));
    };
    this.#traded = true;
    count(`${kind}.${band}`);
    if (improvement > 0) {
      sums.add(`executed.${bucket}`, shares);
      addSpreads(sums, trade);
    }
    if (stepUp) {
      count(`${stepUp}.${band}`);
      sums.add(`${stepUp}.${band}.added`, shares * BigInt(Math.abs(price - (passedPrice ?? price))));
    }
    const contra = order.id === trade.taker ? trade.makerMember : trade.takerMember;
    const place = [day, this.#session, seq, ordinal, time ?? null];
    const retail = [symbol, order.member, order.id, order.side, order.qty, bucket];
    this.#insertFill.run(place, retail, [qty, price, nbb, nbo, improvement, contra, kind, band, stepUp]);
  }
}

function kindOfTaking({ retail, improvement, interest }: TradeEvent): FillKind {
  // A posted Retail Order that moves onto contra interest is the taker, but not an incoming Retail Order.
  if (!retail) return 'resting';
  return improvement ? interest : 'at-quote';
}

function stepUpOf({ basis }: TradeEvent): StepUp | null {
  if (basis === 'step-up') return 'past-order';
  return basis === 'retail-limit' ? 'to-limit' : null;
}

/** Both spreads are in basis points of the midpoint on arrival. A one-sided, locked or crossed NBBO has no spread. */
function addSpreads(sums: Sums, { side, qty, price, nbb, nbo }: TradeEvent): void {
  if (nbb === null || nbo === null || nbb >= nbo) return;
  const twiceMidpoint = nbb + nbo;
  const effective = side === 'sell' ? twiceMidpoint - 2 * price : 2 * price - twiceMidpoint;
  const weighted = (spread: number): bigint =>
    (BigInt(qty) * BigInt(spread) * 20_000n * SPREAD_SCALE) / BigInt(twiceMidpoint);
  sums.add('effective-spread', weighted(effective));
  sums.add('quoted-spread', weighted(nbo - nbb));
  sums.add('spread-shares', BigInt(qty));
}
