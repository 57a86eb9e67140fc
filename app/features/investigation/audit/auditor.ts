import { basename } from 'node:path';
import type { Command, EngineEvent, Rulebook } from '../../../../engine/index.ts';
import { type Arrival, isoTime, type StepEvent } from '../input/steps.ts';
import { admissionDiscrepancy, type Discrepancy, entered, fillDiscrepancy } from './discrepancies.ts';
import { Doubts } from './doubts.ts';
import { compareFills, type FillComparison, fillsAgree } from './match-fills.ts';
import { type RecordedOutcome, recordedOutcomeOf } from './recorded-outcome.ts';
import { Repairs, recordedFills, repairedHistory } from './repair.ts';
import { RewindableEngine } from './rewindable.ts';
import { RliCheck } from './rli-check.ts';
import type { Coverage, Finding } from './vocabulary.ts';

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
interface AuditStep {
  readonly arrival: Arrival;
  readonly command: Command;
  readonly symbol: string | undefined;
  readonly reported: RecordedOutcome;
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
  readonly #inDoubt = new Map<string, number>();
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
    const { events, instead, effects } = this.#audit(arrival, command, symbol);
    return { events, instead, effects, symbol, member };
  }

  /** The findings so far. With `isEnd`, those that were still waiting on what comes next as well. */
  takeFindings(isEnd: boolean): Finding[] {
    if (isEnd) this.#rli.end();
    // One that the next quote could still explain is held back, and with it those after it.
    const held = isEnd ? -1 : this.#findings.findIndex((finding) => this.#doubts.isWaitingOn(finding));
    return this.#findings.splice(0, held < 0 ? this.#findings.length : held);
  }

  #audit(arrival: Arrival, command: Command, symbol: string | undefined): Played {
    const adjusted = this.#repairs.adjust(command);
    const ruled = this.book.apply(adjusted);
    if (!this.#coverage.executions && !this.#coverage.rli) return { events: ruled };

    this.#doubts.observe(arrival, command);
    const reported = recordedOutcomeOf(arrival.recorded, command, this.#rulebook.venue);
    const step = { arrival, command, symbol, reported };
    const asRuled: Played = { events: ruled, instead: adjusted === command ? undefined : [adjusted] };
    const played = this.#coverage.executions
      ? this.#followCancels(step, this.#compare(step, ruled, adjusted) ?? asRuled)
      : asRuled;
    const effects = played.effects ?? ruled;
    if (this.#coverage.rli)
      this.#rli.check(arrival, effects, reported, (discrepancy) => this.#finding(step, discrepancy));
    if (!arrival.history) return played;
    if (this.#lastDivergence === undefined && outline(arrival.history) !== outline(ruled)) {
      const text =
        'The trades agree, but this version of the engine gives other events for the command than were recorded.';
      this.#report(step, { kind: 'other-events', text, orders: [] });
    }
    return { ...played, events: arrival.history, effects: this.#lastDivergence === undefined ? undefined : effects };
  }

  /** `undefined` where the engine's result stands. */
  #compare(step: AuditStep, ruled: readonly EngineEvent[], adjusted: Command): Played | undefined {
    const { arrival, command, symbol, reported } = step;
    const trades = ruled.filter((event) => event.type === 'trade');
    this.tradesCompared += reported.trades.length;
    const admission = admissionDiscrepancy(
      command,
      ruled.find((event) => event.type === 'rejected'),
      reported,
    );
    const { mismatches, filled } =
      fillsAgree(reported.trades, trades) && !admission ? NO_MISMATCH : compareFills(reported.trades, trades);
    if (!admission && mismatches.length === 0) {
      // Both took a new order under this id, so nothing of the last one is left in doubt.
      if (ruled[0]?.type === 'accepted') this.#inDoubt.delete(ruled[0].id);
      return undefined;
    }

    const away = symbol === undefined ? undefined : this.book.engine.symbol(symbol)?.away;
    const isLost =
      !admission && mismatches.every(({ kind }) => kind === 'missing-fill') && !cancelsMore(reported, ruled);
    const isRewound = !isLost && this.book.takeBack();
    const market = { rulebook: this.#rulebook, engine: this.book.engine, command, away };
    const isOnlyPrice = !admission && mismatches.every(({ kind }) => kind === 'wrong-price');
    for (const discrepancy of admission
      ? [admission]
      : mismatches.map((mismatch) => fillDiscrepancy(market, mismatch))) {
      const { doubts, follows } = this.#report(step, discrepancy);
      const unknown = isRewound
        ? discrepancy.orders.find((id) => !entered(market, id) && !this.#inDoubt.has(id))
        : undefined;
      if (isLost)
        doubts.push('Nor does it cancel those shares, so the reports of the trade may be missing from the files.');
      else if (!isRewound) doubts.push('After so many divergences the book no longer follows the record.');
      else if (unknown)
        doubts.push(`Order ${unknown} is not on the book that the files build. Its entry may be missing from them.`);
      else if (discrepancy.kind === 'unexpected-fill' && discrepancy.orders.length === 1)
        doubts.push('The files hold only one side of this trade, so the other order may be missing from them.');
      if (!isOnlyPrice) for (const id of discrepancy.orders) this.#putInDoubt(id, follows ?? arrival.seq);
    }
    if (!isRewound) return undefined;

    const fills = recordedFills(market.engine, command, reported);
    const instead = isOnlyPrice
      ? [adjusted]
      : reported.rejection
        ? []
        : this.#repairs.follow(market.engine, command, filled, reported);
    const effects = instead.flatMap((each) => this.book.apply(each));
    if (isOnlyPrice) return { instead, effects, events: withFills(effects, fills) };
    for (const event of effects)
      if (event.type === 'trade') for (const id of [event.taker, event.maker]) this.#putInDoubt(id, arrival.seq);
    return {
      instead,
      effects,
      events: repairedHistory({ seq: arrival.seq, symbol }, command, reported, fills, effects),
    };
  }

  /** An order that the venue says it cancelled leaves the book, whether or not the rules see why. */
  #followCancels(step: AuditStep, played: Played): Played {
    let result = played;
    for (const { id, file, line } of step.reported.cancels) {
      const order = this.book.engine.order(id);
      if (!order) continue;
      const text = `The venue cancelled order ${id}. By the rules it stays on the book.`;
      this.#report(step, { kind: 'unexpected-cancel', text, symbol: order.symbol, orders: [id], file, line });
      const cancel = { type: 'cancel', id } as const;
      const effects = this.book.apply(cancel);
      result = {
        events: [...result.events, ...effects],
        instead: [...(result.instead ?? [step.command]), cancel],
        effects: [...(result.effects ?? (result.events as EngineEvent[])), ...effects],
      };
    }
    return result;
  }

  #putInDoubt(id: string, seq: number): void {
    if (!this.#inDoubt.has(id)) this.#inDoubt.set(id, seq);
  }

  /** The divergence that may have put a symbol's RLI out: this step's own, or one whose order still rests there. */
  #divergenceIn(symbol: string | undefined, seq: number): number | undefined {
    if (this.#lastDivergence === seq) return seq;
    for (const [id, since] of this.#inDoubt) if (this.book.engine.order(id)?.symbol === symbol) return since;
    return undefined;
  }

  #report(step: AuditStep, discrepancy: Discrepancy): Finding {
    const finding = this.#finding(step, discrepancy);
    this.#findings.push(finding);
    this.#lastDivergence = finding.seq;
    return finding;
  }

  #finding({ arrival, command, symbol }: AuditStep, { orders, ...discrepancy }: Discrepancy): Finding {
    const { seq } = arrival;
    const earlier = orders.map((id) => this.#inDoubt.get(id) ?? seq).find((each) => each < seq);
    const finding = {
      ...discrepancy,
      seq,
      time: isoTime(arrival.time),
      symbol: discrepancy.symbol ?? symbol,
      order: orders[0],
      file: basename(discrepancy.file ?? arrival.file),
      line: discrepancy.line ?? arrival.line,
      doubts: [],
      follows: discrepancy.kind === 'wrong-rli' ? this.#divergenceIn(discrepancy.symbol, seq) : earlier,
    };
    if (!arrival.history) this.#doubts.weigh(finding, arrival, command);
    return finding;
  }
}

/** Whether the venue cancelled shares that the rules would have traded, which shows that it really did not trade them. */
function cancelsMore({ cancels }: RecordedOutcome, ruled: readonly EngineEvent[]): boolean {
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
