import { basename } from 'node:path';
import type { Command, EngineEvent, Rulebook } from '../../../../engine/index.ts';
import type { PlayedEvent, Step } from '../../../replay/core/step.ts';
import { type Filter, isoTime, type Outcome, type StepEvent } from '../input/steps.ts';
import { admissionDiscrepancy, type Discrepancy, entered, fillDiscrepancy } from './discrepancies.ts';
import { Doubts } from './doubts.ts';
import { compareFills, type FillComparison, fillsAgree } from './match-fills.ts';
import { type RecordedOutcome, recordedOutcomeOf } from './recorded-outcome.ts';
import { Repairs, recordedFills, repairedHistory } from './repair.ts';
import { RewindableEngine } from './rewindable.ts';
import { RliCheck } from './rli-check.ts';
import type { Coverage, Finding } from './vocabulary.ts';

interface Played extends Pick<Outcome, 'events' | 'instead'> {
  /** What the engine did, which is `events` unless the record says otherwise. */
  readonly effects: readonly EngineEvent[];
}

/** One command under audit. */
interface AuditStep {
  readonly step: Step;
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
  /** A journal's events are the history, whatever today's engine says. */
  readonly #isJournal: boolean;
  readonly #repairs = new Repairs();
  readonly #doubts = new Doubts();
  readonly #rli = new RliCheck((finding) => this.#findings.push(finding));
  readonly #findings: Finding[] = [];
  /** Orders whose size or very presence an earlier divergence left in doubt, with its step. */
  readonly #inDoubt = new Map<string, number>();
  #lastDivergence: number | undefined;

  constructor(rulebook: Rulebook, coverage: Coverage, isJournal: boolean) {
    this.#rulebook = rulebook;
    this.#coverage = coverage;
    this.#isJournal = isJournal;
    this.book = new RewindableEngine(rulebook);
  }

  play(step: Step): Played & Outcome {
    const command = step.input as Command;
    // A cancel or a replace names only its order, so the book is asked whose that is.
    const amends = command.type === 'cancel' || command.type === 'replace';
    const { symbol, member }: Filter = (amends ? this.book.engine.order(command.id) : (command as Filter)) ?? {};
    const { events, instead, effects } = this.#audit(step, command, symbol);
    return { events, instead, effects, symbol, member };
  }

  /** The findings so far. With `isEnd`, those that were still waiting on what comes next as well. */
  takeFindings(isEnd: boolean): Finding[] {
    if (isEnd) this.#rli.end();
    // One that the next quote could still explain is held back, and with it those after it.
    const held = isEnd ? -1 : this.#findings.findIndex((finding) => this.#doubts.isWaitingOn(finding));
    return this.#findings.splice(0, held < 0 ? this.#findings.length : held);
  }

  #audit(step: Step, command: Command, symbol: string | undefined): Played {
    if (!this.#coverage.executions && !this.#coverage.rli) {
      const events = this.book.engine.applyAt(step.seq, command);
      return { events, effects: events };
    }
    const adjusted = this.#repairs.adjust(command);
    const ruled = this.book.apply(adjusted);
    this.#doubts.observe(step, command);
    const reported = recordedOutcomeOf(step.recorded, command, this.#rulebook.venue);
    const audited = { step, command, symbol, reported };
    const asRuled: Played = { events: ruled, effects: ruled, instead: adjusted === command ? undefined : [adjusted] };
    const played = this.#coverage.executions
      ? this.#followCancels(audited, this.#compare(audited, ruled, adjusted) ?? asRuled)
      : asRuled;
    const { effects } = played;
    if (this.#coverage.rli)
      this.#rli.check(step, effects, reported, (discrepancy) => this.#finding(audited, discrepancy));
    if (!this.#isJournal) return played;
    if (this.#lastDivergence === undefined && outline(step.events) !== outline(ruled)) {
      const text =
        'The trades agree, but this version of the engine gives other events for the command than were recorded.';
      this.#report(audited, { kind: 'other-events', text, orders: [] });
    }
    return { ...played, events: step.events };
  }

  /** `undefined` where the engine's result stands. */
  #compare(audited: AuditStep, ruled: readonly EngineEvent[], adjusted: Command): Played | undefined {
    const { step, command, symbol, reported } = audited;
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
      const { doubts, follows } = this.#report(audited, discrepancy);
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
      if (!isOnlyPrice) for (const id of discrepancy.orders) this.#putInDoubt(id, follows ?? step.seq);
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
      if (event.type === 'trade') for (const id of [event.taker, event.maker]) this.#putInDoubt(id, step.seq);
    return {
      instead,
      effects,
      events: repairedHistory({ seq: step.seq, symbol }, command, reported, fills, effects),
    };
  }

  /** An order that the venue says it cancelled leaves the book, whether or not the rules see why. */
  #followCancels(audited: AuditStep, played: Played): Played {
    let result = played;
    for (const { id, file, line } of audited.reported.cancels) {
      const order = this.book.engine.order(id);
      if (!order) continue;
      const text = `The venue cancelled order ${id}. By the rules it stays on the book.`;
      this.#report(audited, { kind: 'unexpected-cancel', text, symbol: order.symbol, orders: [id], file, line });
      const cancel = { type: 'cancel', id } as const;
      const effects = this.book.apply(cancel);
      result = {
        events: [...result.events, ...effects],
        instead: [...(result.instead ?? [audited.command]), cancel],
        effects: [...result.effects, ...effects],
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

  #report(audited: AuditStep, discrepancy: Discrepancy): Finding {
    const finding = this.#finding(audited, discrepancy);
    this.#findings.push(finding);
    this.#lastDivergence = finding.seq;
    return finding;
  }

  #finding({ step, command, symbol }: AuditStep, { orders, ...discrepancy }: Discrepancy): Finding {
    const { seq } = step;
    const earlier = orders.map((id) => this.#inDoubt.get(id) ?? seq).find((each) => each < seq);
    const finding = {
      ...discrepancy,
      seq,
      time: isoTime(step.time),
      symbol: discrepancy.symbol ?? symbol,
      order: orders[0],
      file: basename(discrepancy.file ?? step.file),
      line: discrepancy.line ?? step.line,
      doubts: [],
      follows: discrepancy.kind === 'wrong-rli' ? this.#divergenceIn(discrepancy.symbol, seq) : earlier,
    };
    if (!this.#isJournal) this.#doubts.weigh(finding, step, command);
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
function outline(events: readonly PlayedEvent[]): string {
  return events.map(eventOutline).join('');
}

function eventOutline(event: PlayedEvent): string {
  switch (event.type) {
    case 'nbbo':
      return `nbbo ${event.bid} ${event.ask};`;
    case 'trade':
    case 'broken':
    case 'print':
      return `${event.type} ${event.qty} ${event.price};`;
    case 'cancelled':
    case 'routed':
      return `${event.type} ${event.qty};`;
    case 'repriced':
      return `repriced ${event.price};`;
    case 'accepted':
    case 'replaced':
    case 'rejected':
      return `${event.type};`;
    case 'rli':
      // `RliCheck` compares these.
      return '';
  }
}
