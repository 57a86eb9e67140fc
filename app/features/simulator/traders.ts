import { type Command, type OrderCommand, type QuoteCommand, SIDES, type Side } from '../../../engine/commands.ts';
import type { Interest } from '../../../engine/events.ts';
import { displayPrice, type Price, parsePrice } from '../../../engine/price.ts';
import type { BookView, OrderView, QuoteView } from '../../../engine/views.ts';
import { type DemoMember, LIQUIDITY_PROVIDERS, ORDINARY_RMOS } from '../../venue/demo-members.ts';
import type { LiveEngine } from '../../venue/venue.ts';
import type { Listing } from './listings.ts';
import { blockOrder, type OrderInstructions, restingOrder, retailOrder, type Scene, takingOrder } from './orders.ts';
import { isOrderly, tickAt, wander } from './prices.ts';
import type { Random, Weighted } from './random.ts';

const ID_PREFIX = 'sim-';
/** The traders' orders on one side of a book stay between these. */
const FEWEST_RESTING = 7;
export const MOST_RESTING = 13;

const TAKERS = LIQUIDITY_PROVIDERS.slice(-1);
const MAKERS = LIQUIDITY_PROVIDERS.slice(0, -1);

const OPENING: readonly Interest[] = ['displayed', 'enhanced-rpi', 'hidden', 'rpi', 'displayed', 'hidden', 'displayed'];
const PLAIN_OPENING = OPENING.map((interest) => (interest === 'hidden' ? interest : 'displayed'));
const INTERESTS: Weighted<Interest> = [
  ['displayed', 30],
  ['hidden', 22],
  ['rpi', 26],
  ['enhanced-rpi', 22],
];
const MOVES: Weighted<'quote' | 'retail' | 'rest' | 'take' | 'block' | 'cancel' | 'replace'> = [
  ['quote', 16],
  ['retail', 30],
  ['rest', 40],
  ['take', 7],
  ['block', 15],
  ['cancel', 4],
  ['replace', 3],
];

/**
 * The demo's traders. They remember nothing and read the book before each move, so they carry on after a restart, a
 * new day or a new rulebook, and alongside a person. Apply each command before drawing the next.
 */
export class SimulatedTraders {
  readonly #random: Random;
  readonly #engine: LiveEngine;

  constructor(random: Random, engine: LiveEngine) {
    this.#random = random;
    this.#engine = engine;
  }

  /** Gives a listing a quote, and each side a few orders, where it lacks them. */
  *open(listing: Listing): Generator<Command> {
    const isStaleQuote = this.#engine.symbol(listing.symbol)?.stale;
    if (isStaleQuote || !isOrderly(this.#away(listing.symbol))) yield* this.#wander(listing);
    for (const side of SIDES) {
      const resting = ownOrders(this.#engine.book(listing.symbol), side).length;
      // Quieter symbols often open with their RLI off.
      const opening = this.#random.chance(0.55 + listing.weight) ? OPENING : PLAIN_OPENING;
      for (const interest of opening.slice(resting)) yield* this.#rest(listing.symbol, side, interest);
    }
  }

  /** One trader does one thing. */
  *move(listing: Listing): Generator<Command> {
    const random = this.#random;
    const book = this.#engine.book(listing.symbol);
    const side = random.pick(SIDES);
    const own = ownOrders(book, side);
    if (book?.status === 'halted') return;
    const scene = this.scene(listing.symbol, side);
    const move = scene ? random.weighted(MOVES) : 'quote';
    if (move === 'quote' || !scene || !book) return yield* this.#wander(listing);

    const worst = own.at(-1);
    if (worst && own.length >= MOST_RESTING) yield { type: 'cancel', id: worst.id };
    else if (move === 'retail') yield* this.#retail(book, scene);
    else if (move === 'block') yield* this.#block(listing, scene);
    else if (move === 'take') yield this.order(book.symbol, side, random.pick(TAKERS), takingOrder(scene));
    else if (move === 'rest' || own.length <= FEWEST_RESTING) {
      yield* this.#rest(book.symbol, side, random.weighted(INTERESTS));
    } else {
      const { id, qty } = random.pick(own);
      yield move === 'cancel' ? { type: 'cancel', id } : { type: 'replace', id, qty: qty + 100 };
    }
  }

  /** Sets the away quote, once the traders have pulled the orders that it would leave badly priced. */
  *quote(command: QuoteCommand): Generator<Command> {
    const away = { bid: priceOf(command.bid), ask: priceOf(command.ask) };
    const book = this.#engine.book(command.symbol);
    for (const order of SIDES.flatMap((side) => ownOrders(book, side))) {
      if (isStale(order, away) && this.#engine.order(order.id)) yield { type: 'cancel', id: order.id };
    }
    yield command;
  }

  /** `undefined` while the symbol is halted or has no spread to trade in. */
  scene(symbol: string, side: Side): Scene | undefined {
    const view = this.#engine.symbol(symbol);
    if (view?.status !== 'trading' || !isOrderly(view.away) || !isOrderly(view.nbbo)) return undefined;
    return { random: this.#random, rulebook: this.#engine.rulebook, nbbo: view.nbbo, side };
  }

  order(symbol: string, side: Side, { mpid }: DemoMember, instructions: OrderInstructions): OrderCommand {
    return { type: 'order', id: `${ID_PREFIX}${this.#engine.seq + 1}`, member: mpid, symbol, side, ...instructions };
  }

  /** The ids of the traders' own orders. */
  restingIn(symbol: string): string[] {
    return SIDES.flatMap((side) => ownOrders(this.#engine.book(symbol), side).map(({ id }) => id));
  }

  #away(symbol: string): QuoteView {
    return this.#engine.symbol(symbol)?.away ?? { bid: null, ask: null };
  }

  *#wander({ symbol, home }: Listing, toward?: Side): Generator<Command> {
    if (home === undefined) return;
    const { bid, ask } = wander(this.#random, this.#away(symbol), home, toward);
    yield* this.quote({ type: 'quote', symbol, bid: displayPrice(bid), ask: displayPrice(ask) });
  }

  *#rest(symbol: string, side: Side, interest: Interest): Generator<Command> {
    const scene = this.scene(symbol, side);
    if (scene) yield this.order(symbol, side, this.#random.pick(MAKERS), restingOrder(scene, interest));
  }

  /** Two institutions meet at the midpoint. The taker often knows something, which its mark-outs then show. */
  *#block(listing: Listing, scene: Scene): Generator<Command> {
    const random = this.#random;
    const instructions = blockOrder(scene);
    const maker = this.order(listing.symbol, scene.side === 'buy' ? 'sell' : 'buy', random.pick(MAKERS), instructions);
    yield maker;
    yield this.order(listing.symbol, scene.side, random.pick(TAKERS), { ...instructions, tif: 'ioc' });
    if (this.#engine.order(maker.id)) yield { type: 'cancel', id: maker.id };
    if (random.chance(0.4)) yield* this.#wander(listing, scene.side);
  }

  *#retail({ symbol, bids, asks }: BookView, scene: Scene): Generator<Command> {
    // An RMO with an order on the book sits this one out, so that it is never on both sides of a trade.
    const present = new Set([...bids, ...asks].map((order) => order.member));
    const rmos = ORDINARY_RMOS.filter(
      ({ mpid }) => this.#engine.rmo(mpid)?.status === 'approved' && !present.has(mpid),
    );
    if (rmos.length > 0) yield this.order(symbol, scene.side, this.#random.pick(rmos), retailOrder(scene));
  }
}

/** In priority. A person's orders are left alone. */
function ownOrders(book: BookView | undefined, side: Side): OrderView[] {
  return book?.[side === 'buy' ? 'bids' : 'asks'].filter(({ id }) => id.startsWith(ID_PREFIX)) ?? [];
}

/** Whether a limit order would be past the new midpoint, or far behind the market. */
function isStale({ side, limit, entered }: OrderView, away: QuoteView): boolean {
  if (entered.peg || limit === null || !isOrderly(away)) return false;
  const spread = away.ask - away.bid;
  const ahead = side === 'buy' ? limit - away.bid : away.ask - limit;
  return 2 * ahead >= spread || -ahead > 2 * spread + 4 * tickAt(limit);
}

function priceOf(text: string | undefined): Price | null {
  const price = parsePrice(text ?? '');
  return typeof price === 'number' ? price : null;
}
