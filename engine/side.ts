import type { Book } from './book.ts';
import type { Peg, Side } from './commands.ts';
import { Ladder } from './ladder.ts';
import type { Entry } from './level.ts';
import { BAND, type Order } from './order.ts';
import { workingPrice } from './pricing.ts';
import { halfway, NONE, type Rank, tickAbove, UNLIMITED } from './rank.ts';
import type { Rulebook } from './rulebooks.ts';

/** Pegs with the same reference, by the reference price at which each hits its limit. One at its limit is not visited. */
export class Pegs extends Ladder {
  readonly peg: Peg;
  /** The reference when they were last priced; `null` before then. */
  lastReference: Rank | null = null;

  constructor(peg: Peg) {
    super();
    this.peg = peg;
  }
}

/** What a slid order's place depends on. */
export class Offers {
  away: Rank;
  best: Rank;
  crossed: boolean;

  constructor(away: Rank, best: Rank, crossed: boolean) {
    this.away = away;
    this.best = best;
    this.crossed = crossed;
  }
}

const PEG_FIELDS = {
  primary: 'primaryPegs',
  supplemental: 'primaryPegs',
  midpoint: 'midpointPegs',
  'midpoint-inside': 'insidePegs',
} as const;

/** One side of a symbol's book. Prices here are ranks, and comments describe the buy side. */
export class BookSide {
  readonly book: Book;
  readonly rulebook: Rulebook;
  readonly name: Side;
  readonly sign: 1 | -1;
  contra: BookSide = this;

  /** The away quote on this side: the away NBB. */
  awayNear: Rank;
  /** The protected quote on this side: the NBB for bids, the NBO for offers. */
  near: Rank;
  /** The protected quote on the other side: the NBO, above which no non-displayed order ranks. */
  far: Rank;
  /** The upper limit up-limit down band, above which no bid ranks. */
  priceBand: Rank;
  /** Whether the NBO has changed since non-displayed orders were last priced. */
  farMoved = false;
  /** How many of its orders are not displayed. */
  hidden = 0;
  /** Non-displayed orders that the NBO or a control keeps below their own price. They move whenever it does. In no order. */
  readonly capped: Order[] = [];
  /** Non-displayed orders ranked at contra interest, by the target price that they fall short of. */
  slidHidden: Ladder | null = null;
  /** Displayed orders that a quote has slid. In no order. */
  readonly slidDisplayed: Order[] = [];
  /** The offers as they were when slid orders were last looked at. */
  slidAgainst: Offers | null = null;

  // Each exists only while it has pegs, so that a quote in a book without them has nothing to look at.
  primaryPegs: Pegs | null = null;
  midpointPegs: Pegs | null = null;
  insidePegs: Pegs | null = null;

  /** Displayed size by displayed price. Its levels hold totals and no entries. */
  readonly depth = new Ladder();
  /** Regular interest, which any incoming order may trade with. */
  readonly regular = new Ladder();
  /** RPI interest is kept apart, so that other orders never have to pass over it. */
  readonly rpi = new Ladder();
  readonly supplemental = new Ladder();
  /** Enhanced RPI Orders, by ranked price plus step-up. */
  readonly stepUps = new Ladder();
  /** Discretionary orders, by the top of their range. */
  readonly discretions = new Ladder();

  constructor(book: Book, name: Side) {
    this.book = book;
    this.rulebook = book.rulebook;
    this.name = name;
    this.sign = name === 'buy' ? 1 : -1;
    this.awayNear = this.near = NONE;
    this.far = this.priceBand = UNLIMITED;
  }

  get stale(): boolean {
    return this.book.stale;
  }

  /** The away NBO. */
  get awayFar(): Rank {
    return -this.contra.awayNear;
  }

  /** This book's best displayed offer, odd lots included. */
  get displayedFar(): Rank {
    return -this.contra.depth.best;
  }

  /** The better of the away bid and the price at which displayed size, summed from the top, reaches a round lot. */
  protectedNear(): Rank {
    if (this.depth.best <= this.awayNear) return this.awayNear;
    let shares = 0;
    for (let level = this.depth.top; level !== null && level.price > this.awayNear; level = level.worse) {
      shares += level.qty;
      if (shares >= this.book.roundLot) return level.price;
    }
    return this.awayNear;
  }

  setNbbo(near: Rank, far: Rank): void {
    if (far !== this.far) this.farMoved = true;
    this.near = near;
    this.far = far;
  }

  /** `NONE` unless the NBBO has both sides and is not crossed. */
  get midpoint(): Rank {
    const { near, far } = this;
    return near === NONE || far === UNLIMITED || near > far ? NONE : halfway(near, far);
  }

  /** The price that a peg follows, before its offset and limit; `NONE` while it is suspended. */
  referenceOf(peg: Peg): Rank {
    if (this.stale) return NONE;
    if (peg === 'primary' || peg === 'supplemental') return this.near > this.far ? NONE : this.near;
    const { midpoint } = this;
    return peg === 'midpoint' || midpoint === NONE
      ? midpoint
      : Math.min(midpoint, tickAbove(this.near, this.book.tick));
  }

  /** The orders ranked at `price` or better, each once. */
  rankedDownTo(price: Rank): Set<Order> {
    return new Set([this.regular, this.rpi, this.supplemental].flatMap((ladder) => ladder.ordersDownTo(price)));
  }

  suspendedPegs(): Order[] {
    const ladders = [this.primaryPegs, this.midpointPegs, this.insidePegs];
    return ladders.flatMap((pegs) => pegs?.ordersDownTo(NONE) ?? []).filter((order) => order.ranked === NONE);
  }

  /** Call it after the order's target price is set. */
  setSlid(order: Order, slid: boolean): void {
    if (!slid && !order.slid) return;
    order.slid = slid;
    if (order.displayed) {
      setListed(this.slidDisplayed, order, slid);
      return;
    }
    this.slidHidden ??= new Ladder();
    if (order.slidEntry !== null) this.slidHidden.remove(order.slidEntry);
    order.slidEntry = slid ? this.slidHidden.addUnordered(order, order.targetPrice) : null;
    if (this.slidHidden.top === null) this.slidHidden = null;
  }

  setCapped(order: Order, capped: boolean): void {
    setListed(this.capped, order, capped);
  }

  add(order: Order): void {
    if (!order.displayed) {
      this.hidden++;
      this.setCapped(order, workingPrice(order) > order.targetPrice);
    }
    if (order.peg !== undefined) {
      const field = PEG_FIELDS[order.peg];
      this[field] ??= new Pegs(order.peg);
      order.pegEntry = this[field].addUnordered(order, order.limit - order.offset);
    }
    this.rank(order);
  }

  remove(order: Order): void {
    if (!order.displayed) {
      this.hidden--;
      this.setCapped(order, false);
    }
    if (order.peg !== undefined && order.pegEntry !== null) {
      const field = PEG_FIELDS[order.peg];
      this[field]?.remove(order.pegEntry);
      if (this[field]?.top === null) this[field] = null;
      order.pegEntry = null;
    }
    this.setSlid(order, false);
    this.unrank(order);
  }

  /** Queues an order at its ranked price. A suspended peg has none, and stays only in its `Pegs` ladder. */
  rank(order: Order): void {
    const { ranked, leaves, displayedQty, band } = order;
    if (ranked === NONE) return;
    order.entry = this.ladderOf(order).add(order, ranked, band, order.displayed ? displayedQty : leaves);
    if (order.displayed) {
      this.display(order, order.entry);
      if (leaves > displayedQty) {
        const reserve = band === BAND.retailPriority ? BAND.retailPriorityReserve : BAND.reserve;
        order.reserveEntry = this.regular.add(order, ranked, reserve, leaves - displayedQty);
      }
    }
    const range = order.stepUp + order.discretion;
    if (range > 0) order.rangeEntry = this.rangesOf(order).add(order, ranked + range, 0, leaves);
  }

  /** Queues an order at its new prices, whether or not it is queued at old ones. */
  requeue(order: Order): void {
    const { entry, reserveEntry, rangeEntry, ranked, displayedQty } = order;
    if (entry === null) this.rank(order);
    else if (ranked === NONE) this.unrank(order);
    else {
      this.ladderOf(order).move(entry, ranked);
      if (rangeEntry !== null) this.rangesOf(order).move(rangeEntry, ranked + order.stepUp + order.discretion);
      if (!order.displayed) return;
      if (reserveEntry !== null) this.regular.move(reserveEntry, ranked);
      this.undisplay(order, displayedQty);
      this.display(order, entry);
    }
  }

  unrank(order: Order): void {
    if (order.entry === null) return;
    this.ladderOf(order).remove(order.entry);
    if (order.reserveEntry !== null) this.regular.remove(order.reserveEntry);
    if (order.rangeEntry !== null) this.rangesOf(order).remove(order.rangeEntry);
    this.undisplay(order, order.displayedQty);
    order.entry = order.reserveEntry = order.rangeEntry = order.depthLevel = null;
  }

  /** Makes an order smaller. It keeps its priority. */
  shrink(order: Order, leaves: number, displayedQty: number): void {
    this.undisplay(order, order.displayedQty - displayedQty);
    order.leaves = leaves;
    order.displayedQty = displayedQty;
    if (displayedQty === 0) order.depthLevel = null;
    if (order.entry !== null) this.ladderOf(order).shrink(order.entry, order.displayed ? displayedQty : leaves);
    if (order.rangeEntry !== null) this.rangesOf(order).shrink(order.rangeEntry, leaves);
    if (order.reserveEntry === null) return;
    if (leaves > displayedQty) this.regular.shrink(order.reserveEntry, leaves - displayedQty);
    else {
      this.regular.remove(order.reserveEntry);
      order.reserveEntry = null;
    }
  }

  private display(order: Order, { earlier }: Entry): void {
    const { displayedPrice } = order;
    // The order ahead nearly always shows at the same price, which saves a search.
    const shared = earlier?.order.depthLevel;
    order.depthLevel = shared?.price === displayedPrice ? shared : this.depth.levelAt(displayedPrice, 0);
    order.depthLevel.qty += order.displayedQty;
  }

  private undisplay({ depthLevel }: Order, qty: number): void {
    if (depthLevel === null || qty === 0) return;
    depthLevel.qty -= qty;
    if (depthLevel.qty === 0) this.depth.close(depthLevel);
  }

  private ladderOf(order: Order): Ladder {
    if (order.rpi) return this.rpi;
    return order.peg === 'supplemental' ? this.supplemental : this.regular;
  }

  private rangesOf(order: Order): Ladder {
    return order.rpi ? this.stepUps : this.discretions;
  }
}

/** Adds an order to a list or removes it, in constant time: the list's last order fills the gap. */
function setListed(list: Order[], order: Order, listed: boolean): void {
  if (listed === order.listedAt >= 0) return;
  if (listed) {
    order.listedAt = list.push(order) - 1;
    return;
  }
  const last = list.pop() as Order;
  if (last !== order) {
    list[order.listedAt] = last;
    last.listedAt = order.listedAt;
  }
  order.listedAt = -1;
}
