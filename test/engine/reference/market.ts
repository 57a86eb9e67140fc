// The reference book: the rules written plainly, with a list for a book and everything worked out afresh each time.
// It shares no code with the engine. Prices are true prices in $0.0001, and `null` is no price.

export const units = (text) => (text === undefined ? null : Math.round(Number(text) * 10_000));
export const other = (side) => (side === 'buy' ? 'sell' : 'buy');
/** How much more aggressive `a` is than `b`, for an order on `side`. */
export const edge = (side, a, b) => (side === 'buy' ? a - b : b - a);
export const toward = (side, price, amount) => (side === 'buy' ? price + amount : price - amount);
const given = (prices) => prices.filter((price) => price !== null);
const pick = (highest, prices) => (prices.length === 0 ? null : highest ? Math.max(...prices) : Math.min(...prices));
export const mostAggressive = (side, ...prices) => pick(side === 'buy', given(prices));
export const leastAggressive = (side, ...prices) => pick(side === 'sell', given(prices));
/** Whether `price` on `side` locks or crosses a contra price. */
export const locks = (side, price, contra) => contra !== null && edge(side, price, contra) >= 0;
export const crosses = (side, price, contra) => contra !== null && edge(side, price, contra) > 0;
export const earliest = (a, b) => a.time - b.time;

export class Market {
  orders = [];
  away = { buy: null, sell: null };
  nbbo = { buy: null, sell: null };
  tick = 100;
  roundLot = 100;
  halted = false;
  status = 'open';
  collar = 0;
  /** The upper band bounds buys, and the lower sells. */
  bands = { buy: null, sell: null };
  shortSaleTest = false;
  stale = false;
  eligible = true;
  rules;

  constructor(rules) {
    this.rules = rules;
  }

  on(side) {
    return this.orders.filter((order) => order.side === side && order.leaves > 0);
  }

  displayedBest(side) {
    return mostAggressive(side, ...this.on(side).map((order) => order.shownAt));
  }

  updateNbbo() {
    for (const side of ['buy', 'sell']) {
      const shown = this.on(side).filter((order) => order.shownAt !== null);
      const sizeTo = (price) =>
        shown.filter((order) => edge(side, order.shownAt, price) >= 0).reduce((sum, order) => sum + order.shown, 0);
      const roundLots = shown.map((order) => order.shownAt).filter((price) => sizeTo(price) >= this.roundLot);
      this.nbbo[side] = mostAggressive(side, this.away[side], ...roundLots);
    }
  }

  get awayCrossed() {
    return this.away.buy !== null && crosses('buy', this.away.buy, this.away.sell);
  }

  get crossed() {
    return this.nbbo.buy !== null && crosses('buy', this.nbbo.buy, this.nbbo.sell);
  }

  midpoint(side) {
    if (this.nbbo.buy === null || this.nbbo.sell === null || this.crossed) return null;
    return (side === 'buy' ? Math.floor : Math.ceil)((this.nbbo.buy + this.nbbo.sell) / 2);
  }

  /** The first whole tick from `price`, itself included, going in the direction that is more aggressive for `side`. */
  tickFrom(side, price) {
    let at = price;
    while (at >= 10_000 && at % this.tick !== 0) at = toward(side, at, 1);
    return at;
  }

  tickBeyond(side, price) {
    return this.tickFrom(side, toward(side, price, 1));
  }

  pegged({ side, peg, offset, limit }) {
    const own = this.nbbo[side];
    if (own === null || this.crossed || this.stale) return null;
    if (peg === 'primary' || peg === 'supplemental') return leastAggressive(side, limit, toward(side, own, offset));
    if (this.midpoint(side) === null) return null;
    return leastAggressive(
      side,
      limit,
      this.midpoint(side),
      peg === 'midpoint-inside' ? this.tickBeyond(side, own) : null,
    );
  }

  executable({ side, ranked }) {
    const contra = this.displayedBest(other(side));
    if (ranked === null || !locks(side, ranked, contra)) return ranked;
    return contra < 10_000 ? null : toward(side, contra, -this.tick / 2);
  }

  rpiTradesAt(price) {
    return price >= 10_000 || this.rules.subDollarRpi === 'trades';
  }

  improves(side, price) {
    const own = this.nbbo[side];
    if (price === null || own === null || this.stale || locks(side, own, this.nbbo[other(side)])) return false;
    return this.rpiTradesAt(price) && edge(side, price, own) >= (price < 10_000 ? 1 : 10);
  }

  reach({ side, ranked, stepUp }) {
    const top = toward(side, ranked, stepUp);
    const midpoint = this.midpoint(side);
    const fits = midpoint !== null && edge(side, top, midpoint) >= 0;
    return mostAggressive(side, this.tickFrom(other(side), top), fits ? midpoint : null);
  }

  rli() {
    const [buy, sell] = ['buy', 'sell'].map((side) =>
      this.on(side).some((order) => order.rpi && this.improves(side, order.ranked)),
    );
    return buy && sell ? 'both' : buy ? 'buy' : sell ? 'sell' : 'none';
  }
}
