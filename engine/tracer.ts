import { isPriceTested } from './bounds.ts';
import {
  type Observer,
  type PlacedDecision,
  type PlacementReason,
  REPORTED_ORDERS,
  type Standing,
  type StepUpView,
} from './decisions.ts';
import type { CancelReason } from './events.ts';
import { inPriority, quoteView, reachOf } from './inspection.ts';
import type { Entry } from './level.ts';
import type { Fill, Match } from './match.ts';
import { byTime, type Order } from './order.ts';
import { cite, TOPICS } from './paragraphs.ts';
import { isStepUp, stepUpOutcome, whyPassedOver } from './passed-over.ts';
import { executablePrice, workingPrice } from './pricing.ts';
import { byReach } from './priority.ts';
import { NONE, tickAbove, toPrice } from './rank.ts';
import type { Rejection } from './rejections.ts';
import type { Rulebook } from './rulebooks.ts';
import type { EngineState } from './state.ts';
import { stepUpBar, stepUpTarget } from './step-up.ts';

/** Reports each decision that the engine makes during one command. It exists only while there is an observer. */
export class DecisionTracer {
  private readonly rulebook: Rulebook;
  private readonly observer: Observer;
  private readonly state: EngineState;
  private readonly watchedIds: readonly string[] | undefined;

  constructor(state: EngineState, observer: Observer, watchedIds: readonly string[] | undefined) {
    this.rulebook = state.rulebook;
    this.observer = observer;
    this.state = state;
    this.watchedIds = watchedIds;
  }

  rejected(id: string, { reason, text, topic }: Rejection): void {
    this.observer({ type: 'rejected', id, reason, text, paragraph: topic && cite(this.rulebook, topic) });
  }

  cancelled({ id, leaves, retail }: Order, reason: CancelReason): void {
    const topic = reason === 'immediate' && retail !== undefined ? (`type${retail}` as const) : TOPICS[reason];
    this.observer({ type: 'cancelled', id, qty: leaves, reason, paragraph: topic ? cite(this.rulebook, topic) : null });
  }

  routed({ id, leaves, side }: Order): void {
    const paragraph = cite(this.rulebook, 'routing');
    this.observer({ type: 'routed', id, qty: leaves, awayPrice: toPrice(side.awayFar), paragraph });
  }

  placed(type: PlacedDecision['type'], order: Order): void {
    const { bids, asks } = order.side.book;
    const reason = placementReason(order);
    this.observer({
      type,
      id: order.id,
      qty: order.leaves,
      ranked: toPrice(order.ranked),
      displayedPrice: toPrice(order.displayedPrice),
      band: order.band,
      reason,
      nbbo: quoteView(bids.near, asks.near),
      away: quoteView(bids.awayNear, asks.awayNear),
      paragraph: this.paragraph(reason),
    });
  }

  /** Call it before the match is carried out, while the book is as the taker found it. */
  matched(match: Match): void {
    const { taker, stop, traded: available } = match;
    this.arrival(match);
    if (stop !== 'never-takes' && stop !== 'peg-suspended') this.rounds(match);
    this.passedOver(match);
    const paragraph = stop === 'never-takes' && taker.rpi ? cite(this.rulebook, 'rpiOrder') : this.paragraph(stop);
    const filled = match.succeeded ? available : 0;
    this.observer({ type: 'stopped', id: taker.id, reason: stop, filled, available, paragraph });
  }

  private arrival({ taker, cause, side, retail, limit, floor, floorSource }: Match): void {
    const { symbol, bids, asks } = side.book;
    this.observer({
      type: 'arrival',
      id: taker.id,
      symbol,
      side: taker.side.name,
      cause,
      qty: taker.leaves,
      retail: retail ?? null,
      nbbo: quoteView(bids.near, asks.near),
      away: quoteView(bids.awayNear, asks.awayNear),
      displayed: quoteView(bids.depth.best, asks.depth.best),
      midpoint: toPrice(side.midpoint),
      limit: toPrice(limit),
      floor: toPrice(floor),
      floorSource,
      stale: side.stale,
      minimum: taker.minimum,
    });
  }

  private rounds(match: Match): void {
    const filled = new Set<Order>();
    const isOver = match.remaining === 0 || (match.fills.at(-1)?.prevention?.cancels ?? 'resting') !== 'resting';
    const fills = isOver ? match.fills : [...match.fills, match.declined];
    const { selfTrade } = match.taker;
    let remaining = match.taker.leaves;
    for (const [index, fill] of fills.entries()) {
      const head = fill?.head ?? null;
      this.observer({
        type: 'round',
        id: match.taker.id,
        round: index + 1,
        remaining,
        head: head && standing(head.order, head),
        stepUp: this.stepUp(match, fill, remaining, filled),
        fill: fill && {
          maker: standing(fill.entry.order, fill.entry),
          qty: fill.qty,
          price: Math.abs(fill.price),
          basis: fill.basis,
          paragraph: this.paragraph(fill.basis),
        },
        executed: match.succeeded && index < match.fills.length && !fill?.prevention,
        ...(fill?.prevention && selfTrade && { prevention: { ...fill.prevention, selfTrade } }),
      });
      if (fill === null) return;
      remaining -= fill.prevention?.decrement ?? fill.qty;
      filled.add(fill.entry.order);
    }
  }

  private stepUp(match: Match, fill: Fill | null, remaining: number, filled: Set<Order>): StepUpView | null {
    const { side } = match;
    if (match.retail === undefined) return null;
    const head = fill?.head ?? null;
    const winner = fill !== null && isStepUp(fill) ? fill.entry.order : null;
    const resting = new Set<Order>(winner && [winner]);
    for (const cursor = byReach(side); cursor.current !== null && resting.size < REPORTED_ORDERS; cursor.advance()) {
      if (!filled.has(cursor.current.order)) resting.add(cursor.current.order);
    }
    for (const order of this.watched() ?? []) {
      if (order.side === side && reachOf(order) !== NONE && !filled.has(order)) resting.add(order);
    }
    if (resting.size === 0) return null;

    const target = stepUpTarget(side, head, match.limit);
    const bar = stepUpBar(side, head, target);
    const candidates = [...resting]
      .sort((a, b) => reachOf(b) - reachOf(a) || byTime(a, b))
      .map((order) => ({
        id: order.id,
        ranked: toPrice(order.ranked),
        stepUp: order.stepUp,
        reach: toPrice(reachOf(order)),
        outcome: bar === null ? stepUpOutcome(order, winner, target, remaining) : ('barred' as const),
      }));
    if (bar === 'head-is-enhanced' || bar === 'market-order') {
      const paragraph = cite(this.rulebook, head === null ? 'retailLimit' : 'enhancedHead');
      return { target: null, from: null, bar, candidates, paragraph };
    }
    const isTick = head !== null && target === tickAbove(executablePrice(side, head.level.price), side.book.tick);
    const from = head === null ? 'retail-limit' : isTick ? 'next-tick' : 'midpoint';
    const paragraph = cite(this.rulebook, head === null ? 'retailLimit' : 'stepUp');
    return { target: toPrice(target), from, bar, candidates, paragraph };
  }

  private passedOver(match: Match): void {
    const filled = new Set(
      match.succeeded ? match.fills.flatMap((fill) => (fill.prevention ? [] : fill.entry.order)) : [],
    );
    for (const order of this.watched() ?? inPriority(match.side, REPORTED_ORDERS + filled.size)) {
      if (order.side !== match.side || filled.has(order)) continue;
      const { reason, ahead } = whyPassedOver(match, order);
      this.observer({
        type: 'passed-over',
        id: match.taker.id,
        resting: standing(order, order.entry),
        reason,
        ahead: ahead && standing(ahead.entry.order, ahead.entry),
        paragraph: this.paragraph(reason),
      });
    }
  }

  private watched(): Order[] | undefined {
    return this.watchedIds?.flatMap((id) => this.state.orders.get(id) ?? []);
  }

  private paragraph(reason: keyof typeof TOPICS): string {
    return cite(this.rulebook, TOPICS[reason] ?? 'priority');
  }
}

function standing(order: Order, entry: Entry | null): Standing {
  const isReserve = entry !== null && entry === order.reserveEntry;
  return {
    id: order.id,
    interest: isReserve ? 'hidden' : order.interest,
    qty: entry?.qty ?? order.leaves,
    ranked: toPrice(order.ranked),
    executable: toPrice(executablePrice(order.side, order.ranked)),
    band: isReserve ? Math.ceil(entry.level.band) : order.band,
    stamp: order.timePriority,
  };
}

function placementReason(order: Order): PlacementReason {
  const { ranked, targetPrice, limit, side, slid } = order;
  if (ranked === NONE) return side.stale ? 'stale-quote' : 'peg-suspended';
  if (
    ranked !== limit &&
    (ranked === order.workingLimit || (ranked === side.priceBand && ranked < workingPrice(order)))
  ) {
    return 'price-band';
  }
  if (isPriceTested(order) && !slid && ranked < workingPrice(order)) return 'short-sale';
  if (order.displayed) {
    if (slid) return order.slide === 'adjust' ? 'price-adjust' : 'display-slide';
    if (ranked === limit) return 'limit';
    return ranked === -side.contra.regular.best ? 'contra-interest' : 'locking-price';
  }
  if (slid) return 'contra-interest';
  if (ranked === limit) return 'limit';
  return targetPrice === side.far && targetPrice < workingPrice(order) ? 'nbbo' : 'peg';
}
