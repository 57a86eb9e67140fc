import { basename } from 'node:path';
import type { Command, EngineEvent, Rulebook } from '../../../../engine/index.ts';
import { type Arrival, isoTime, type StepEvent } from '../timeline/steps.ts';
import { Doubts } from './doubts.ts';
import { type Charge, entered, judgeAdmission, judgeFill } from './judge.ts';
import { compareFills, type FillComparison, fillsAgree } from './match-fills.ts';
import { Repairs, recordedFills, repairedHistory } from './repair.ts';
import { RewindableEngine } from './rewindable.ts';
import { RliCheck } from './rli-check.ts';
import type { Coverage, Finding } from './terms.ts';
import { type Testimony, testimonyOf } from './testimony.ts';

export interface Played {
  /** What happened: the record where it departs from the rules. */
  readonly events: readonly StepEvent[];
  /** What the engine was given, where that was not the command. */
  readonly instead?: readonly Command[];
  /** What the engine did with that, where it is not `events`. */
  readonly effects?: readonly EngineEvent[];
}

/** Whose command it is, and in which book. */
export interface Party {
  readonly symbol?: string;
  readonly member?: string;
}

/** One command under audit. */
interface Hearing {
  readonly arrival: Arrival;
  readonly command: Command;
  readonly symbol: string | undefined;
  readonly testimony: Testimony;
}

const NO_MISMATCH: FillComparison = { mismatches: [], filled: new Map() };

/** Plays commands through the engine, holds the result against the record, and then follows the record. */
export class Auditor {
  readonly book: RewindableEngine;
  tradesCompared = 0;
  readonly #rulebook: Rulebook;
  readonly #coverage: Coverage;
  readonly #repairs = new Repairs();
  readonly #doubts = new Doubts();
  readonly #rli = new RliCheck((finding) => this.#findings.push(finding));
  readonly #findings: Finding[] = [];
  /** Orders whose size or very presence an earlier divergence left in doubt, with its step. */
  readonly #unsettled = new Map<string, number>();
  #lastDivergence: number | undefined;

  constructor(rulebook: Rulebook, coverage: Coverage) {
    this.#rulebook = rulebook;
    this.#coverage = coverage;
    this.book = new RewindableEngine(rulebook);
  }

  play(arrival: Arrival, command: Command): Played & Party {
    // A cancel or a replace names only its order, so the book is asked whose that is.
    const amends = command.type === 'cancel' || command.type === 'replace';
    const { symbol, member }: Party = (amends ? this.book.engine.order(command.id) : (command as Party)) ?? {};
    const { events, instead, effects } = this.#hear(arrival, command, symbol);
    return { events, instead, effects, symbol, member };
  }

  /** The findings so far. With `isEnd`, those that were still waiting on what comes next as well. */
  takeFindings(isEnd: boolean): Finding[] {
    if (isEnd) this.#rli.end();
    // One that the next quote could still explain is held back, and with it those after it.
    const held = isEnd ? -1 : this.#findings.findIndex((finding) => this.#doubts.isWaitingOn(finding));
    return this.#findings.splice(0, held < 0 ? this.#findings.length : held);
  }

  #hear(arrival: Arrival, command: Command, symbol: string | undefined): Played {
    const heard = this.#repairs.adjust(command);
    const ruled = this.book.apply(heard);
    if (!this.#coverage.executions && !this.#coverage.rli) return { events: ruled };

    this.#doubts.observe(arrival, command);
    const testimony = testimonyOf(arrival.recorded, command, this.#rulebook.venue);
    const hearing = { arrival, command, symbol, testimony };
    const asRuled: Played = { events: ruled, instead: heard === command ? undefined : [heard] };
    const played = this.#coverage.executions
      ? this.#followCancels(hearing, this.#compare(hearing, ruled, heard) ?? asRuled)
      : asRuled;
    const effects = played.effects ?? ruled;
    if (this.#coverage.rli) this.#rli.check(arrival, effects, testimony, (charge) => this.#finding(hearing, charge));
    if (!arrival.history) return played;
    if (this.#lastDivergence === undefined && outline(arrival.history) !== outline(ruled)) {
      const text =
        'The trades agree, but this version of the engine gives other events for the command than were recorded.';
      this.#report(hearing, { kind: 'other-events', text, orders: [] });
    }
    return { ...played, events: arrival.history, effects: this.#lastDivergence === undefined ? undefined : effects };
  }

  /** `undefined` where the engine's result stands. */
  #compare(hearing: Hearing, ruled: readonly EngineEvent[], heard: Command): Played | undefined {
    const { arrival, command, symbol, testimony } = hearing;
    const trades = ruled.filter((event) => event.type === 'trade');
    this.tradesCompared += testimony.trades.length;
    const admission = judgeAdmission(
      command,
      ruled.find((event) => event.type === 'rejected'),
      testimony,
    );
    const { mismatches, filled } =
      fillsAgree(testimony.trades, trades) && !admission ? NO_MISMATCH : compareFills(testimony.trades, trades);
    if (!admission && mismatches.length === 0) {
      // Both took a new order under this id, so nothing of the last one is left in doubt.
      if (ruled[0]?.type === 'accepted') this.#unsettled.delete(ruled[0].id);
      return undefined;
    }

    const away = symbol === undefined ? undefined : this.book.engine.symbol(symbol)?.away;
    const isLost =
      !admission && mismatches.every(({ kind }) => kind === 'missing-fill') && !cancelsMore(testimony, ruled);
    const isRewound = !isLost && this.book.takeBack();
    const scene = { rulebook: this.#rulebook, engine: this.book.engine, command, away };
    const isOnlyPrice = !admission && mismatches.every(({ kind }) => kind === 'wrong-price');
    for (const charge of admission ? [admission] : mismatches.map((mismatch) => judgeFill(scene, mismatch))) {
      const { doubts, follows } = this.#report(hearing, charge);
      const unknown = isRewound
        ? charge.orders.find((id) => !entered(scene, id) && !this.#unsettled.has(id))
        : undefined;
      if (isLost)
        doubts.push('Nor does it cancel those shares, so the reports of the trade may be missing from the files.');
      else if (!isRewound) doubts.push('After so many divergences the book no longer follows the record.');
      else if (unknown)
        doubts.push(`Order ${unknown} is not on the book that the files build. Its entry may be missing from them.`);
      else if (charge.kind === 'unexpected-fill' && charge.orders.length === 1)
        doubts.push('The files hold only one side of this trade, so the other order may be missing from them.');
      if (!isOnlyPrice) for (const id of charge.orders) this.#unsettle(id, follows ?? arrival.seq);
    }
    if (!isRewound) return undefined;

    const fills = recordedFills(scene.engine, command, testimony);
    const instead = isOnlyPrice
      ? [heard]
      : testimony.rejection
        ? []
        : this.#repairs.follow(scene.engine, command, filled, testimony);
    const effects = instead.flatMap((each) => this.book.apply(each));
    if (isOnlyPrice) return { instead, effects, events: withFills(effects, fills) };
    for (const event of effects)
      if (event.type === 'trade') for (const id of [event.taker, event.maker]) this.#unsettle(id, arrival.seq);
    return {
      instead,
      effects,
      events: repairedHistory({ seq: arrival.seq, symbol }, command, testimony, fills, effects),
    };
  }

  /** An order that the venue says it cancelled leaves the book, whether or not the rules see why. */
  #followCancels(hearing: Hearing, played: Played): Played {
    let result = played;
    for (const { id, file, line } of hearing.testimony.cancels) {
      const order = this.book.engine.order(id);
      if (!order) continue;
      const text = `The venue cancelled order ${id}. By the rules it stays on the book.`;
      this.#report(hearing, { kind: 'unexpected-cancel', text, symbol: order.symbol, orders: [id], file, line });
      const cancel = { type: 'cancel', id } as const;
      const effects = this.book.apply(cancel);
      result = {
        events: [...result.events, ...effects],
        instead: [...(result.instead ?? [hearing.command]), cancel],
        effects: [...(result.effects ?? (result.events as EngineEvent[])), ...effects],
      };
    }
    return result;
  }

  #unsettle(id: string, seq: number): void {
    if (!this.#unsettled.has(id)) this.#unsettled.set(id, seq);
  }

  /** The divergence that may have put a symbol's RLI out: this step's own, or one whose order still rests there. */
  #unsettledIn(symbol: string | undefined, seq: number): number | undefined {
    if (this.#lastDivergence === seq) return seq;
    for (const [id, since] of this.#unsettled) if (this.book.engine.order(id)?.symbol === symbol) return since;
    return undefined;
  }

  #report(hearing: Hearing, charge: Charge): Finding {
    const finding = this.#finding(hearing, charge);
    this.#findings.push(finding);
    this.#lastDivergence = finding.seq;
    return finding;
  }

  #finding({ arrival, command, symbol }: Hearing, { orders, ...charge }: Charge): Finding {
    const { seq } = arrival;
    const earlier = orders.map((id) => this.#unsettled.get(id) ?? seq).find((each) => each < seq);
    const finding = {
      ...charge,
      seq,
      time: isoTime(arrival.time),
      symbol: charge.symbol ?? symbol,
      order: orders[0],
      file: basename(charge.file ?? arrival.file),
      line: charge.line ?? arrival.line,
      doubts: [],
      follows: charge.kind === 'wrong-rli' ? this.#unsettledIn(charge.symbol, seq) : earlier,
    };
    if (!arrival.history) this.#doubts.weigh(finding, arrival, command);
    return finding;
  }
}

/** Whether the venue cancelled shares that the rules would have traded, which shows that it really did not trade them. */
function cancelsMore({ cancels }: Testimony, ruled: readonly EngineEvent[]): boolean {
  return cancels.some(
    ({ id, qty }) =>
      !ruled.some((event) => event.type === 'cancelled' && event.id === id && (qty ?? event.qty) === event.qty),
  );
}

function withFills(events: readonly EngineEvent[], fills: readonly StepEvent[]): StepEvent[] {
  const first = events.findIndex(({ type }) => type === 'trade');
  return events.flatMap((event, index) => (index === first ? fills : event.type === 'trade' ? [] : [event]));
}

/** Enough of each event to tell whether two versions of the engine did the same, however they word it. */
function outline(events: readonly EngineEvent[]): string {
  let text = '';
  for (const event of events) {
    if (event.type === 'nbbo') text += `nbbo ${event.bid} ${event.ask};`;
    else if (event.type !== 'rli')
      text += `${event.type} ${'qty' in event && event.qty} ${'price' in event && event.price};`;
  }
  return text;
}
