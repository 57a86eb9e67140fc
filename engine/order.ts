import type { OrderCommand, Peg, ReplaceCommand, RetailType, SelfTrade, Slide, TimeInForce } from './commands.ts';
import type { Interest } from './events.ts';
import type { Entry, Level } from './level.ts';
import { hashOf } from './order-index.ts';
import { type Decimal, type Price, parsePrice } from './price.ts';
import { NONE, type Rank, UNLIMITED } from './rank.ts';
import type { BookSide } from './side.ts';

/** Priority among orders at one price, lowest first: 11.12(a)(2). */
export const BAND = {
  retailPriority: 1,
  displayed: 2,
  hidden: 3,
  primaryPeg: 4,
  midpointPeg: 5,
  /** Within band 6, ahead of other reserve size. */
  retailPriorityReserve: 5.5,
  reserve: 6,
  stepUp: 7,
  discretion: 8,
  supplementalPeg: 9,
} as const;

const PEG_BANDS: Readonly<Record<Peg, number>> = {
  primary: BAND.primaryPeg,
  midpoint: BAND.midpointPeg,
  'midpoint-inside': BAND.midpointPeg,
  supplemental: BAND.supplementalPeg,
};

/** An order's instructions with their defaults filled in, and its place on the book. */
export class Order {
  // What repricing reads comes first, so that it shares a few cache lines.
  readonly id: string;
  readonly side: BookSide;
  readonly peg: Peg | undefined;
  readonly rpi: boolean;
  readonly displayed: boolean;
  readonly postOnly: boolean;
  /** A short sale that is not exempt. */
  isShort: boolean;
  // Each is 0 when the order has none.
  readonly offset: Price;
  readonly stepUp: Price;
  readonly discretion: Price;
  readonly minQty: number;

  limit: Rank;
  /** Its limit, or the price band at which it has been held since. A peg's is always its limit. */
  workingLimit: Rank;
  /** Where it would rank if it were not slid. */
  targetPrice: Rank;
  /** `NONE` for a peg that is suspended. */
  ranked: Rank;
  displayedPrice: Rank;
  /** Whether a quote or contra interest keeps it from its target price. */
  slid = false;
  /** Lower is earlier. */
  timePriority = 0;

  // Its places in its side's lists and ladders, so that leaving them needs no search.
  /** Its index in `slidDisplayed` or `capped`; -1 if it is in neither. */
  listedAt = -1;
  entry: Entry | null = null;
  rangeEntry: Entry | null = null;
  reserveEntry: Entry | null = null;
  depthLevel: Level | null = null;
  pegEntry: Entry | null = null;
  slidEntry: Entry | null = null;

  displayedQty = 0;
  leaves: number;
  qty: number;

  entered: OrderCommand;
  readonly hash: number;
  readonly tif: TimeInForce;
  readonly retail: RetailType | undefined;
  readonly routable: boolean;
  readonly slide: Slide;
  readonly selfTrade: SelfTrade | undefined;
  readonly band: number;
  /** 0 for no reserve. */
  maxFloor: number;

  /** Does not validate. A malformed price becomes `NaN`, which `checkOrder` rejects. */
  constructor(entered: OrderCommand, side: BookSide) {
    const { price, peg, retail } = entered;
    const market = price === undefined && peg === undefined;
    this.entered = entered;
    this.id = entered.id;
    this.hash = hashOf(this.id);
    this.side = side;
    this.tif = entered.tif ?? (retail !== undefined || market ? 'ioc' : 'day');
    this.retail = retail;
    this.rpi = entered.rpi === true;
    this.peg = peg;
    this.displayed = entered.display !== false && !this.rpi && peg === undefined;
    this.postOnly = entered.postOnly === true;
    this.isShort = entered.short === 'short';
    this.selfTrade = entered.selfTrade;
    this.routable = entered.routable === true && retail !== 1;
    this.slide = entered.slide ?? 'display';
    if (this.displayed) this.band = entered.retailPriority ? BAND.retailPriority : BAND.displayed;
    else this.band = peg === undefined ? BAND.hidden : PEG_BANDS[peg];
    this.offset = amount(entered.offset);
    this.stepUp = amount(entered.stepUp);
    this.discretion = amount(entered.discretion);
    this.maxFloor = entered.maxFloor ?? 0;
    this.minQty = entered.minQty ?? 0;
    this.limit = this.workingLimit = price === undefined ? UNLIMITED : side.sign * amount(price);
    this.targetPrice = this.ranked = this.displayedPrice = NONE;
    this.qty = entered.qty;
    this.leaves = this.qty;
  }

  /** Takes a replace's displayed size and marking. They go into `entered`, from which a snapshot restores them. */
  amend({ maxFloor, short }: ReplaceCommand): void {
    if (maxFloor) this.entered = { ...this.entered, maxFloor };
    if (short !== undefined) {
      const { short: _, ...unmarked } = this.entered;
      this.entered = short === 'long' ? unmarked : { ...unmarked, short };
    }
    this.maxFloor = this.entered.maxFloor ?? 0;
    this.isShort = this.entered.short === 'short';
  }

  get interest(): Interest {
    if (this.rpi) return this.stepUp > 0 ? 'enhanced-rpi' : 'rpi';
    return this.displayed ? 'displayed' : 'hidden';
  }

  get isMarket(): boolean {
    return this.limit === UNLIMITED && this.peg === undefined;
  }

  /** RPI interest and supplemental pegs never take liquidity. */
  get neverTakes(): boolean {
    return this.rpi || this.peg === 'supplemental';
  }

  /** Whether Post Only or a minimum quantity can keep it from trading with contra interest that it reaches. */
  get restricted(): boolean {
    return (this.postOnly || this.minQty > 0) && !this.neverTakes;
  }

  /** The fewest shares that it will trade at once. A minimum larger than what is left asks for all of it. */
  get minimum(): number {
    return this.tif === 'fok' ? this.leaves : Math.min(this.minQty, this.leaves);
  }

  /** Its minimum as a maker. A displayed order has none, because a displayed quote is firm. */
  get restingMinimum(): number {
    return this.displayed ? 0 : Math.min(this.minQty, this.leaves);
  }

  /** How many shares it shows when it is posted or refilled. */
  get displaySize(): number {
    if (!this.displayed) return 0;
    return this.maxFloor > 0 ? Math.min(this.maxFloor, this.leaves) : this.leaves;
  }
}

export function byTime(a: Order, b: Order): number {
  return a.timePriority - b.timePriority;
}

/** Sorts in place. A quote moves only a few orders, and for so few `Array.sort` costs several times as much. */
export function sortByTime(orders: Order[]): Order[] {
  if (orders.length > 32) return orders.sort(byTime);
  for (let next = 1; next < orders.length; next++) {
    const order = orders[next] as Order;
    let at = next;
    for (; at > 0 && byTime(orders[at - 1] as Order, order) > 0; at--) orders[at] = orders[at - 1] as Order;
    orders[at] = order;
  }
  return orders;
}

export function amount(text: Decimal | undefined): Price {
  if (text === undefined) return 0;
  const units = parsePrice(text);
  return typeof units === 'number' ? units : Number.NaN;
}
