import { collarPrice, isPriceTested, isRangeBarred } from './bounds.ts';
import type { RetailType } from './commands.ts';
import type { ArrivalDecision, FloorSource, StopReason } from './decisions.ts';
import type { Basis } from './events.ts';
import type { Entry } from './level.ts';
import type { Order } from './order.ts';
import { canImprove, executablePrice, improves, inProgram, reach } from './pricing.ts';
import { byDiscretion, byReach, comparePriority, PriorityCursor, type QueueCursor } from './priority.ts';
import { isSubDollar, NONE, type Rank, tickAbove, UNLIMITED } from './rank.ts';
import { type Prevention, preventionOf } from './self-trade.ts';
import type { BookSide } from './side.ts';
import { stepUpBar, stepUpTarget } from './step-up.ts';

export type Cause = ArrivalDecision['cause'];

export interface Fill {
  readonly entry: Entry;
  /** The first order in priority when this fill was found. A step-up or discretion fills another order. */
  readonly head: Entry | null;
  readonly qty: number;
  price: Rank;
  basis: Basis;
  /** Set when self-trade prevention takes the fill's place. */
  prevention: Prevention | null;
}

/**
 * Works out what an order would trade, and changes nothing. Prices are ranks on the resting side, and comments describe
 * an incoming sell.
 */
export class Match {
  readonly taker: Order;
  readonly cause: Cause;
  /** The resting side. */
  readonly side: BookSide;
  /** The Retail Order's type. Undefined when a resting order takes liquidity after a reprice. */
  readonly retail: RetailType | undefined;
  readonly limit: Rank;
  /** The higher of the limit and the away NBB, so that nothing trades through. A control may raise it. */
  readonly floor: Rank;
  /** The fills found, in order. They are void unless `succeeded`. */
  readonly fills: Fill[] = [];
  /** The fill that a Type 1 or Post Only order declined, which ended the match. */
  declined: Fill | null = null;
  remaining: number;
  /** The shares in the fills that are not prevented. */
  traded = 0;
  readonly stop: StopReason;

  private readonly regular: QueueCursor;
  private readonly rpi: QueueCursor | null = null;
  private reaches: QueueCursor | null = null;
  /** A second walk, since a short sale that may not step up to the NBO may still step up to less. */
  private reachesAtNbo: QueueCursor | null = null;
  private discretions: QueueCursor | null = null;
  private supplemental: Entry | null = null;
  private supplementalQty = 0;
  /** Step-up and discretionary orders are in two queues. One filled from either is skipped in the other. */
  private filled: Set<Order> | null = null;
  /** The resting orders that self-trade prevention cancels. */
  private cancelled: Set<Order> | null = null;

  constructor(taker: Order, workingPrice: Rank, cause: Cause) {
    const side = taker.side.contra;
    this.taker = taker;
    this.cause = cause;
    this.side = side;
    this.retail = cause === 'moved' ? undefined : taker.retail;
    this.limit = -workingPrice;
    this.floor = Math.max(this.limit, side.awayNear, -taker.side.priceBand, this.priceTestFloor, this.collarFloor);
    this.remaining = taker.leaves;
    this.regular = new PriorityCursor(side, side.regular, this.floor);
    if (this.retail !== undefined && (this.takesAnyRpi || canImprove(side))) {
      const lowest = this.takesAnyRpi ? this.floor : Math.max(this.floor, side.near + 1);
      this.rpi = new PriorityCursor(side, side.rpi, lowest, (price) => this.countsRpiAt(price));
    }
    const pegs = side.supplemental.top;
    if (pegs !== null && this.meetsSupplementalAt(pegs.price)) {
      this.supplemental = pegs.first;
      this.supplementalQty = pegs.qty;
    }
    this.stop = this.run();
  }

  get succeeded(): boolean {
    return this.stop !== 'fill-or-kill' && this.stop !== 'minimum-quantity';
  }

  /** RPI interest counts only while it improves, except for Type 2 under the rule before 2025: 11.24(f). */
  countsRpiAt(price: Rank): boolean {
    return this.takesAnyRpi ? inProgram(this.side, price) : improves(this.side, price);
  }

  /** Supplemental pegs trade only at the NBB, with an order that would otherwise route. */
  meetsSupplementalAt(ranked: Rank): boolean {
    const { side } = this;
    const atNbb = ranked === side.near && ranked < side.displayedFar;
    return this.taker.routable && this.cause !== 'moved' && atNbb && ranked >= this.floor;
  }

  get floorSource(): FloorSource {
    const { floor, side } = this;
    if (floor === this.limit) return 'limit';
    if (floor === side.awayNear) return 'away';
    if (floor === -side.contra.priceBand) return 'price-band';
    return floor === this.priceTestFloor ? 'short-sale' : 'collar';
  }

  /** Where a discretionary range trades: the floor, or for a short sale a tick above the NBB. `UNLIMITED` for nowhere. */
  get discretionPrice(): Rank {
    const { side, floorSource } = this;
    const price = floorSource === 'short-sale' ? tickAbove(side.near, side.book.tick) : this.floor;
    // The collar only stops a market order. It gives no price to one that has none.
    if (price === NONE || floorSource === 'collar') return UNLIMITED;
    return price <= side.far && price <= side.priceBand && price < side.displayedFar ? price : UNLIMITED;
  }

  get usesClearingPrice(): boolean {
    return this.retail !== undefined && this.side.rulebook.retailPricing === 'clearing';
  }

  /** A short sale trades only above the NBB. So does any Type 1 order, by a rule of its own. */
  private get priceTestFloor(): Rank {
    return isPriceTested(this.taker) && this.retail !== 1 ? this.side.near + 1 : NONE;
  }

  private get collarFloor(): Rank {
    return this.taker.isMarket ? -collarPrice(this.taker.side) : NONE;
  }

  private get takesAnyRpi(): boolean {
    return this.retail === 2 && this.side.rulebook.type2TakesAnyRpi;
  }

  private run(): StopReason {
    const { taker } = this;
    if (taker.neverTakes) return 'never-takes';
    if (this.limit === UNLIMITED) return 'peg-suspended';
    const stop = (this.usesClearingPrice ? this.takeAtClearingPrice() : null) ?? this.takeInPriority();
    if (this.traded >= taker.minimum) return stop;
    return taker.tif === 'fok' ? 'fill-or-kill' : 'minimum-quantity';
  }

  private takeInPriority(): StopReason {
    while (this.remaining > 0) {
      const head = this.head();
      const fill = this.stepUp(head) ?? this.discretion(head) ?? (head && this.atExecutablePrice(head));
      if (fill === null) return 'nothing-left';
      const stop = this.take(fill);
      if (stop !== null) return stop;
    }
    return 'filled';
  }

  /** NYSE 107C: RPI interest alone, every fill at the last price reached. `null` if the order goes on. */
  private takeAtClearingPrice(): StopReason | null {
    let stop: StopReason | null = null;
    while (this.remaining > 0 && stop === null) {
      const head = this.front(this.rpi);
      if (head === null) break;
      stop = this.take(this.atExecutablePrice(head));
    }
    const made = this.fills.filter((fill) => fill.prevention === null);
    const last = made.at(-1)?.price ?? NONE;
    for (const fill of made) {
      fill.price = last;
      fill.basis = 'clearing';
    }
    if (this.remaining === 0) return 'filled';
    return stop ?? (this.retail === 1 ? 'type-1' : null);
  }

  /** The first order in priority that can trade at its own price. */
  private head(): Entry | null {
    const supplemental = this.supplementalQty >= this.remaining ? this.supplemental : null;
    return this.first(this.first(this.front(this.regular), this.front(this.rpi)), supplemental);
  }

  /** 11.24(g)(1). */
  private stepUp(head: Entry | null): Fill | null {
    const { side } = this;
    if (this.retail === undefined || side.stepUps.top === null) return null;
    const target = stepUpTarget(side, head, this.limit);
    if (side.stepUps.best < target || stepUpBar(side, head, target) !== null) return null;
    const reaches = side.book.shortSaleTest && target >= side.far ? 'reachesAtNbo' : 'reaches';
    this[reaches] ??= byReach(side, this.remaining);
    const winner = this.frontOfRange(this[reaches], target);
    if (winner === null || reach(side, winner.level.price) < target) return null;
    return this.fill(winner, head, target, head === null ? 'retail-limit' : 'step-up');
  }

  /** Discretion yields to every head but a supplemental peg at the same price: 11.12(a)(2)(G) and (H). */
  private discretion(head: Entry | null): Fill | null {
    if (head !== null && (head !== this.supplemental || head.level.price > this.floor)) return null;
    if (this.side.discretions.top === null) return null;
    const price = this.discretionPrice;
    if (this.side.discretions.best < price) return null;
    this.discretions ??= byDiscretion(this.side, price, this.remaining);
    const earliest = this.frontOfRange(this.discretions, price);
    return earliest && this.fill(earliest, head, price, 'discretion');
  }

  private atExecutablePrice(head: Entry): Fill {
    const price = executablePrice(this.side, head.level.price);
    return this.fill(head, head, price, price === head.level.price ? 'ranked' : 'half-tick');
  }

  private fill(entry: Entry, head: Entry | null, price: Rank, basis: Basis): Fill {
    return { entry, head, qty: Math.min(entry.qty, this.remaining), price, basis, prevention: null };
  }

  /** Adds the fill, and says why the taker stops, if it does. */
  private take(fill: Fill): StopReason | null {
    const stop = this.stopBefore(fill.price);
    if (stop !== null) {
      this.declined = fill;
      return stop;
    }
    const { entry, qty } = fill;
    this.fills.push(fill);
    fill.prevention = preventionOf(this.taker, this.remaining, entry.order);
    if (fill.prevention !== null) return this.prevent(entry, fill.prevention);
    this.remaining -= qty;
    this.traded += qty;
    if (entry.order.rangeEntry !== null && this.remaining > 0)
      this.filled = (this.filled ?? new Set()).add(entry.order);
    if (entry === this.regular.current) this.regular.advance();
    else if (entry === this.rpi?.current) this.rpi.advance();
    else this.passSupplemental(entry);
    return null;
  }

  private prevent(entry: Entry, { cancels, decrement }: Prevention): StopReason | null {
    if (cancels !== 'resting') return 'self-trade';
    this.remaining -= decrement;
    this.cancelled = (this.cancelled ?? new Set()).add(entry.order);
    this.passSupplemental(entry);
    return null;
  }

  private passSupplemental(entry: Entry): void {
    if (entry !== this.supplemental) return;
    this.supplemental = entry.later;
    this.supplementalQty -= entry.qty;
  }

  private stopBefore(price: Rank): StopReason | null {
    const { side } = this;
    if (this.retail === 1 && (side.near === NONE || price <= side.near)) return 'type-1';
    if (!this.taker.postOnly || isSubDollar(price)) return null;
    const ownPrice = Math.max(this.limit, -side.contra.priceBand);
    return price - ownPrice >= side.rulebook.postOnlyMargin ? null : 'post-only';
  }

  /** The cursor's first order that can still trade. The taker only gets smaller, so a skipped order stays skipped. */
  private front(cursor: QueueCursor | null): Entry | null {
    if (cursor === null) return null;
    cursor.skipMinimumsAbove(this.remaining);
    while (cursor.current !== null && this.isGone(cursor.current)) cursor.advance();
    return cursor.current;
  }

  private frontOfRange(cursor: QueueCursor, price: Rank): Entry | null {
    for (let entry = this.front(cursor); entry !== null; entry = this.front(cursor)) {
      if (!isRangeBarred(entry.order, price)) return entry;
      cursor.advance();
    }
    return null;
  }

  private isGone(entry: Entry): boolean {
    if (this.cancelled?.has(entry.order)) return true;
    return this.filled !== null && entry !== entry.order.reserveEntry && this.filled.has(entry.order);
  }

  private first(a: Entry | null, b: Entry | null): Entry | null {
    if (a === null || b === null) return a ?? b;
    return comparePriority(this.side, a, b) < 0 ? a : b;
  }
}

/** A quick test: whether an order at this price comes up against regular or discretionary contra interest. */
export function meetsContra({ side: { contra } }: Order, price: Rank): boolean {
  const best = Math.max(contra.regular.best, contra.discretions.best);
  return best !== NONE && best >= -price && best >= contra.awayNear;
}
