// Where the midpoint stood after each fill. A midpoint is kept doubled, as NBB + NBO, so that it is a whole number.
import type { TradeEvent } from '../../../../engine/events.ts';
import type { Price } from '../../../../engine/price.ts';
import { NANOS_PER_SECOND, type Nanos } from '../../../runtime/time/instant.ts';
import { MARK_OUT_SECONDS } from './vocabulary.ts';

const HORIZONS = MARK_OUT_SECONDS.map((seconds) => BigInt(seconds) * NANOS_PER_SECOND);

/** Stands for the takers that are not Retail Orders. No member's name is empty. */
export const OTHER_FLOW = '';

/** One flow's fills at one horizon. Money is shares times halves of $0.0001, and a gain is the taker's. */
export interface HorizonTotals {
  measured: number;
  noMidpoint: number;
  shares: number;
  value: bigint;
  /** The later midpoint against the fill's price. */
  markOut: bigint;
  /** The later midpoint against the midpoint on arrival. */
  move: bigint;
}

/** A fill that a horizon counts nowhere is one that the day's record has not outlasted. */
export interface FlowTotals {
  fills: number;
  untimed: number;
  readonly horizons: HorizonTotals[];
}

interface WaitingFill {
  readonly flow: string;
  readonly time: Nanos;
  /** Negative for a sell. */
  readonly qty: number;
  readonly price: Price;
  readonly twiceArrival: Price | null;
}

type Halts = Record<'symbol' | 'market', boolean>;

/** One symbol's mark-outs on one day. Plain data, so it can cross threads. Only this file changes it. */
export interface MarkOuts {
  twiceMidpoint: Price | null;
  readonly halts: Halts;
  /** By RMO, or `OTHER_FLOW`. */
  readonly flows: Map<string, FlowTotals>;
  /** Oldest first. */
  waiting: WaitingFill[];
  /** For each horizon, how many of `waiting` it has dealt with. */
  done: number[];
  /** The earliest moment that a fill waits for, so that most quotes cost one comparison. */
  due: Nanos | undefined;
}

export function noMarkOuts(): MarkOuts {
  return {
    twiceMidpoint: null,
    halts: { symbol: false, market: false },
    flows: new Map(),
    waiting: [],
    done: HORIZONS.map(() => 0),
    due: undefined,
  };
}

/** Empty totals that carry on from `before`. A fill waits only within its own day. */
export function markOutsAfter(before: MarkOuts, isSameDay: boolean): MarkOuts {
  if (isSameDay) return { ...before, flows: new Map() };
  return { ...noMarkOuts(), twiceMidpoint: before.twiceMidpoint, halts: { ...before.halts } };
}

export function markQuote(marks: MarkOuts, bid: Price | null, ask: Price | null, now: Nanos | undefined): void {
  markUpTo(marks, now);
  marks.twiceMidpoint = twiceMidpointOf(bid, ask);
}

/** The quote that stands through a halt says nothing of the price, so it gives no midpoint. */
export function markHalt(marks: MarkOuts, of: keyof Halts, isHalted: boolean, now: Nanos | undefined): void {
  markUpTo(marks, now);
  marks.halts[of] = isHalted;
}

export function markFill(marks: MarkOuts, flow: string, trade: TradeEvent, now: Nanos | undefined): void {
  const totals = flowOf(marks, flow);
  totals.fills++;
  if (now === undefined) {
    totals.untimed++;
    return;
  }
  const { side, qty, price, nbb, nbo } = trade;
  const twiceArrival = twiceMidpointOf(nbb, nbo);
  marks.waiting.push({ flow, time: now, qty: side === 'buy' ? qty : -qty, price, twiceArrival });
  measure(marks, now);
}

/** Measures the horizons that ended before `now`. One that ends at `now` waits, since a quote may still come then. */
export function markUpTo(marks: MarkOuts, now: Nanos | undefined): void {
  if (marks.due !== undefined && now !== undefined && marks.due < now) measure(marks, now);
}

/** A quote that outlives the close is no market, so a horizon that reaches the close is never measured. */
export function markClose(marks: MarkOuts, now: Nanos | undefined): void {
  markUpTo(marks, now);
  marks.waiting = [];
  marks.done.fill(0);
  marks.due = undefined;
}

function measure(marks: MarkOuts, now: Nanos): void {
  const { waiting, done, halts } = marks;
  const twiceMidpoint = halts.symbol || halts.market ? null : marks.twiceMidpoint;
  let due: Nanos | undefined;
  let doneByAll = 0;
  for (let horizon = 0; horizon < HORIZONS.length; horizon++) {
    let at = done[horizon] as number;
    for (let fill = waiting[at]; fill; fill = waiting[++at]) {
      const moment = fill.time + (HORIZONS[horizon] as Nanos);
      if (moment >= now) {
        if (due === undefined || moment < due) due = moment;
        break;
      }
      count(flowOf(marks, fill.flow).horizons[horizon] as HorizonTotals, fill, twiceMidpoint);
    }
    done[horizon] = doneByAll = at;
  }
  marks.due = due;
  // Only once they are half of the list, so that a busy symbol does not copy it for every fill.
  if (doneByAll > 0 && 2 * doneByAll >= waiting.length) {
    marks.waiting = waiting.slice(doneByAll);
    marks.done = done.map((at) => at - doneByAll);
  }
}

function count(totals: HorizonTotals, { qty, price, twiceArrival }: WaitingFill, twiceMidpoint: Price | null): void {
  if (twiceArrival === null || twiceMidpoint === null) {
    totals.noMidpoint++;
    return;
  }
  const shares = Math.abs(qty);
  totals.measured++;
  totals.shares += shares;
  totals.value += BigInt(shares) * BigInt(2 * price);
  totals.markOut += BigInt(qty) * BigInt(twiceMidpoint - 2 * price);
  totals.move += BigInt(qty) * BigInt(twiceMidpoint - twiceArrival);
}

function flowOf({ flows }: MarkOuts, flow: string): FlowTotals {
  let totals = flows.get(flow);
  if (!totals) {
    const horizons = HORIZONS.map(() => ({ measured: 0, noMidpoint: 0, shares: 0, value: 0n, markOut: 0n, move: 0n }));
    totals = { fills: 0, untimed: 0, horizons };
    flows.set(flow, totals);
  }
  return totals;
}

/** A one-sided or crossed NBBO has no midpoint. A locked one has. */
function twiceMidpointOf(bid: Price | null, ask: Price | null): Price | null {
  return bid === null || ask === null || bid > ask ? null : bid + ask;
}
