import { type Command, SIDES } from '../../../engine/commands.ts';
import { displayPrice, type Price } from '../../../engine/price.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { type DemoMember, LIQUIDITY_PROVIDERS } from '../../venue/demo-members.ts';
import type { LiveEngine } from '../../venue/venue.ts';
import { LISTINGS } from './listings.ts';
import { tickAt } from './prices.ts';
import type { SimulatedTraders } from './traders.ts';
import type { Scenario } from './vocabulary.ts';

const RUNAWAY_ORDERS = 5_000;
const FAT_FINGER_LIMIT = 50_000;
const SYMBOL = 'FAUX';

const [SELLER, BUYER] = LIQUIDITY_PROVIDERS as [DemoMember, DemoMember];
/** It only ever takes, so every order that it rests is the runaway's. */
const RUNAWAY = LIQUIDITY_PROVIDERS.at(-1) as DemoMember;

/** Something gone wrong, for the desk to put right. */
export interface Script {
  readonly member?: string;
  readonly symbol?: string;
  /** Apply each command before drawing the next. */
  commands(traders: SimulatedTraders, engine: LiveEngine): Iterable<Command>;
}

export const SCRIPTS: Readonly<Record<Scenario, Script>> = {
  'runaway-member': { member: RUNAWAY.mpid, commands: runAway },
  'market-halt': { commands: () => [{ type: 'market', status: 'halted' }] },
  'erroneous-trade': { member: BUYER.mpid, symbol: SYMBOL, commands: tradeOnBadQuote },
  'fat-finger': { member: BUYER.mpid, symbol: SYMBOL, commands: sendFatFinger },
};

export function checkCanStage(engine: LiveEngine): void {
  const { status } = engine.market();
  if (status !== 'open') throw new Refusal(`The market is ${status}. Stage this while it is open.`);
}

/** Just behind the market in every symbol. Its ids are not the traders', who would tidy the orders away. */
function* runAway(traders: SimulatedTraders, engine: LiveEngine): Generator<Command> {
  for (let sent = 0; sent < RUNAWAY_ORDERS; sent++) {
    const { symbol } = LISTINGS[sent % LISTINGS.length] as (typeof LISTINGS)[number];
    const side = SIDES[Math.floor(sent / LISTINGS.length) % 2] ?? 'buy';
    const near = engine.symbol(symbol)?.away[side === 'buy' ? 'bid' : 'ask'];
    if (!near) continue;
    const price = displayPrice(onTick((near * (side === 'buy' ? 98 : 102)) / 100));
    yield { ...traders.order(symbol, side, RUNAWAY, { qty: 100, price }), id: `loop-${engine.seq + 1}` };
  }
}

/** The away quote is a quarter too high for an instant, and two members trade inside it. */
function* tradeOnBadQuote(traders: SimulatedTraders, engine: LiveEngine): Generator<Command> {
  const { bid, ask } = engine.symbol(SYMBOL)?.away ?? {};
  if (!bid || !ask) return;
  const high = onTick((bid * 5) / 4);
  const quote = (low: Price, top: Price): Iterable<Command> =>
    traders.quote({ type: 'quote', symbol: SYMBOL, bid: displayPrice(low), ask: displayPrice(top) });
  const terms = { qty: 5_000, price: displayPrice(high + tickAt(high)) };
  // Or their pegs would follow the quote, and make a second trade to break.
  yield { type: 'cancel-all', ids: traders.restingIn(SYMBOL) };
  yield* quote(high, high + 2 * tickAt(high));
  const sell = traders.order(SYMBOL, 'sell', SELLER, terms);
  yield sell;
  yield traders.order(SYMBOL, 'buy', BUYER, { ...terms, tif: 'ioc' });
  if (engine.order(sell.id)) yield { type: 'cancel', id: sell.id };
  yield* quote(bid, ask);
  for (const listing of LISTINGS) if (listing.symbol === SYMBOL) yield* traders.open(listing);
}

function* sendFatFinger(traders: SimulatedTraders, engine: LiveEngine): Generator<Command> {
  const { maxQty } = engine.member(BUYER.mpid);
  if (maxQty === 0 || maxQty > FAT_FINGER_LIMIT) yield { type: 'member', member: BUYER.mpid, maxQty: FAT_FINGER_LIMIT };
  yield traders.order(SYMBOL, 'buy', BUYER, { qty: 999_999, price: '5000.00' });
}

function onTick(amount: number): Price {
  const price = Math.round(amount);
  return price - (price % tickAt(price));
}
