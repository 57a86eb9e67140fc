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
import type { Entry } from './ladder.ts';
import type { Ledger } from './ledger.ts';
import type { Fill, Match } from './match.ts';
import { byTime, type Order } from './order.ts';
import { cite, TOPICS } from './paragraphs.ts';
import { isStepUp, stepUpOutcome, whyPassedOver } from './passed-over.ts';
import { executablePrice, workingPrice } from './pricing.ts';
import { byReach } from './priority.ts';
import { NONE, tickAbove, toPrice } from './rank.ts';
import type { Rulebook } from './rulebooks.ts';
import { stepUpBar, stepUpTarget } from './step-up.ts';
import type { Fault } from './values.ts';

/** Turns what the engine does during one command into decisions. It exists only while there is an observer. */
export class Narrator {
  private readonly rulebook: Rulebook;
  private readonly tell: Observer;
  private readonly ledger: Ledger;
  private readonly watchedIds: readonly string[] | undefined;

  constructor(ledger: Ledger, observer: Observer, watchedIds: readonly string[] | undefined) {
    this.rulebook = ledger.rulebook;
    this.tell = observer;
    this.ledger = ledger;
    this.watchedIds = watchedIds;
  }

  rejected(id: string, { reason, text, topic }: Fault): void {
    this.tell({ type: 'rejected', id, reason, text, paragraph: topic && cite(this.rulebook, topic) });
  }

  cancelled({ id, leaves, retail }: Order, reason: CancelReason): void {
    const topic = reason === 'immediate' && retail !== undefined ? (`type${retail}` as const) : TOPICS[reason];
    this.tell({ type: 'cancelled', id, qty: leaves, reason, paragraph: topic ? cite(this.rulebook, topic) : null });
  }

  routed({ id, leaves, side }: Order): void {
    const paragraph = cite(this.rulebook, 'routing');
    this.tell({ type: 'routed', id, qty: leaves, awayPrice: toPrice(side.awayOffer), paragraph });
  }

  placed(type: PlacedDecision['type'], order: Order): void {
    const { bids, asks } = order.side.book;
    const reason = placementReason(order);
    this.tell({
      type,
      id: order.id,
      qty: order.leaves,
      ranked: toPrice(order.ranked),
      displayedPrice: toPrice(order.displayedPrice),
      band: order.band,
      reason,
      nbbo: quoteView(bids.nbb, asks.nbb),
      away: quoteView(bids.away, asks.away),
      paragraph: this.paragraph(reason),
    });
  }

  /** Call it before the match is carried out, while the book is as the taker found it. */
  matched(match: Match): void {
    const { taker, stop } = match;
    const available = taker.leaves - match.remaining;
    this.arrival(match);
    if (stop !== 'never-takes' && stop !== 'peg-suspended') this.rounds(match);
    this.passedOver(match);
    const paragraph = stop === 'never-takes' && taker.rpi ? cite(this.rulebook, 'rpiOrder') : this.paragraph(stop);
    const filled = match.succeeded ? available : 0;
    this.tell({ type: 'stopped', id: taker.id, reason: stop, filled, available, paragraph });
  }

  private arrival({ taker, cause, side, retail, limit, floor }: Match): void {
    const { symbol, bids, asks } = side.book;
    this.tell({
      type: 'arrival',
      id: taker.id,
      symbol,
      side: taker.side.name,
      cause,
      qty: taker.leaves,
      retail: retail ?? null,
      nbbo: quoteView(bids.nbb, asks.nbb),
      away: quoteView(bids.away, asks.away),
      displayed: quoteView(bids.depth.best, asks.depth.best),
      midpoint: toPrice(side.midpoint),
      limit: toPrice(limit),
      floor: toPrice(floor),
      minimum: taker.minimum,
    });
  }

  private rounds(match: Match): void {
    const spent = new Set<Order>();
    const fills = match.remaining > 0 ? [...match.fills, match.declined] : match.fills;
    let remaining = match.taker.leaves;
    for (const [index, fill] of fills.entries()) {
      const head = fill?.head ?? null;
      this.tell({
        type: 'round',
        id: match.taker.id,
        round: index + 1,
        remaining,
        head: head && standing(head.order, head),
        stepUp: this.stepUp(match, fill, remaining, spent),
        fill: fill && {
          maker: standing(fill.entry.order, fill.entry),
          qty: fill.qty,
          price: Math.abs(fill.price),
          basis: fill.basis,
          paragraph: this.paragraph(fill.basis),
        },
        executed: match.succeeded && index < match.fills.length,
      });
      if (fill === null) return;
      remaining -= fill.qty;
      spent.add(fill.entry.order);
    }
  }

  private stepUp(match: Match, fill: Fill | null, remaining: number, spent: Set<Order>): StepUpView | null {
    const { side } = match;
    if (match.retail === undefined) return null;
    const head = fill?.head ?? null;
    const winner = fill !== null && isStepUp(fill) ? fill.entry.order : null;
    const resting = new Set<Order>(winner && [winner]);
    for (const line = byReach(side); line.current !== null && resting.size < REPORTED_ORDERS; line.advance()) {
      if (!spent.has(line.current.order)) resting.add(line.current.order);
    }
    for (const order of this.watched() ?? []) {
      if (order.side === side && reachOf(order) !== NONE && !spent.has(order)) resting.add(order);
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
    const filled = new Set(match.succeeded ? match.fills.map((fill) => fill.entry.order) : []);
    for (const order of this.watched() ?? inPriority(match.side, REPORTED_ORDERS + filled.size)) {
      if (order.side !== match.side || filled.has(order)) continue;
      const { reason, ahead } = whyPassedOver(match, order);
      this.tell({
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
    return this.watchedIds?.flatMap((id) => this.ledger.orders.get(id) ?? []);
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
    stamp: order.stamp,
  };
}

function placementReason(order: Order): PlacementReason {
  const { ranked, goal, limit, side } = order;
  if (ranked === NONE) return 'peg-suspended';
  const held = side.isHeld(order);
  if (order.displayed) {
    if (held) return order.slide === 'adjust' ? 'price-adjust' : 'display-slide';
    if (ranked === limit) return 'limit';
    return ranked === -side.contra.open.best ? 'contra-interest' : 'locking-price';
  }
  if (held) return 'contra-interest';
  if (ranked === limit) return 'limit';
  return goal === side.nbo && goal < workingPrice(order) ? 'nbbo' : 'peg';
}
