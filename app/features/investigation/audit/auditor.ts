import { basename } from 'node:path';
import { parseTradeId } from '../../../../engine/events.ts';
import type { Command, EngineEvent, Rulebook } from '../../../../engine/index.ts';
import type { PlayedEvent, Step } from '../../../replay/core/step.ts';
import { type Filter, isoTime, type Outcome, type StepEvent } from '../input/steps.ts';
import { amendmentRemark } from './amendments.ts';
import { breachOf, type TradeContext } from './breaches.ts';
import {
  admissionDiscrepancy,
  contextOf,
  type Discrepancy,
  entered,
  fillDiscrepancy,
  type MarketBefore,
  tradeText,
} from './discrepancies.ts';
import { Doubts } from './doubts.ts';
import { compareFills, type FillComparison, fillsAgree, type RecordedTrade } from './match-fills.ts';
import { lacksAParty, lackText, plainDiscrepancies } from './one-sided.ts';
import { PartialBook, PRICE_UNCHECKED } from './partial-book.ts';
import { type RecordedOutcome, recordedOutcomeOf } from './recorded-outcome.ts';
import { RecordedTrades } from './recorded-trades.ts';
import type { Remark } from './remarks.ts';
import { Repairs, recordedFills, repairedHistory } from './repair.ts';
import { RewindableEngine } from './rewindable.ts';
import { RliCheck } from './rli-check.ts';
import type { Coverage, Finding } from './vocabulary.ts';

interface Played extends Pick<Outcome, 'events' | 'instead' | 'symbol'> {
  /** What the engine did, which is `events` unless the record says otherwise. */
  readonly effects: readonly EngineEvent[];
}

/** One step under audit. */
interface AuditStep {
  readonly step: Step;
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
  readonly #trades = new RecordedTrades();
  readonly #partial = new PartialBook();
  readonly #doubts = new Doubts();
  readonly #rli = new RliCheck((finding) => this.#findings.push(finding));
  readonly #findings: Finding[] = [];
  /** Orders whose size or very presence an earlier divergence left in doubt, with its step. */
  readonly #inDoubt = new Map<string, number>();
  #lastDivergence: number | undefined;
  readonly #remarks: Remark[] = [];
  /** What each trade that a correction may name was judged by, under its step's number and its ExecID. */
  readonly #correctable = new Map<string, TradeContext>();

  constructor(rulebook: Rulebook, coverage: Coverage, isJournal: boolean) {
    this.#rulebook = rulebook;
    this.#coverage = coverage;
    this.#isJournal = isJournal;
    this.book = new RewindableEngine(rulebook);
  }

  play(step: Step): Played & Outcome {
    const { input } = step;
    // A cancel or a replace names only its order, so the book is asked whose that is.
    const amends = input.type === 'cancel' || input.type === 'replace';
    const { symbol, member }: Filter = (amends ? this.book.engine.order(input.id) : (input as Filter)) ?? {};
    if (step.doubt) this.#remarks.push({ kind: 'doubt', seq: step.seq, text: step.doubt });
    const { events, instead, effects, ...found } = this.#audit(step, symbol);
    return { events: this.#asRecorded(step, events), instead, effects, symbol: found.symbol ?? symbol, member };
  }

  takeRemarks(): Remark[] {
    return this.#remarks.splice(0);
  }

  /** The findings so far. With `isEnd`, those that were still waiting on what comes next as well. */
  takeFindings(isEnd: boolean): Finding[] {
    if (isEnd) this.#rli.end();
    // One that the next quote could still explain is held back, and with it those after it.
    const held = isEnd ? -1 : this.#findings.findIndex((finding) => this.#doubts.isWaitingOn(finding));
    return this.#findings.splice(0, held < 0 ? this.#findings.length : held);
  }

  /** Trades have the venue's ids, and a break takes the trade that it took at the venue. */
  #asRecorded({ seq, input, recorded }: Step, events: readonly StepEvent[]): readonly StepEvent[] {
    if (this.#isJournal || !this.#coverage.executions) return events;
    const numbered = this.#trades.number(seq, events);
    if (input.type !== 'break' || recorded.some((each) => each.recorded.type === 'amended')) return numbered;
    return [this.#trades.break(seq, input), ...numbered.filter(({ type }) => type !== 'broken' && type !== 'rejected')];
  }

  #audit(step: Step, symbol: string | undefined): Played {
    const { command } = step;
    if (command && !this.#coverage.executions && !this.#coverage.rli) {
      const events = this.book.engine.applyAt(step.seq, command);
      return { events, effects: events };
    }
    if (command) {
      this.#doubts.observe(step, command);
      this.#partial.observe(command);
    }
    const reported = recordedOutcomeOf(step.recorded, command, this.#rulebook.venue);
    const audited = { step, symbol, reported };
    if (reported.amendment) return this.#amend(audited, reported.amendment);
    for (const trade of reported.trades.filter(({ isAmended }) => isAmended))
      this.#correctable.set(`${step.seq} ${trade.execId}`, contextOf(this.#market(step, trade.symbol), trade));
    if (!command || reported.trades.some(lacksAParty)) return this.#checkRli(audited, this.#followRecord(audited));

    const adjusted = this.#repairs.adjust(command);
    const ruled = this.book.apply(adjusted, this.#isJournal ? step.seq : undefined);
    const asRuled: Played = { events: ruled, effects: ruled, instead: adjusted === command ? undefined : [adjusted] };
    const played = this.#coverage.executions
      ? this.#followCancels(audited, this.#compare(audited, command, ruled, adjusted) ?? asRuled)
      : asRuled;
    this.#checkRli(audited, played);
    if (!this.#isJournal) return played;
    if (this.#lastDivergence === undefined && outline(step.events) !== outline(ruled)) {
      const text =
        'The trades agree, but this version of the engine gives other events for the command than were recorded.';
      this.#report(audited, { kind: 'other-events', text, orders: [] });
    }
    return { ...played, events: step.events };
  }

  #checkRli(audited: AuditStep, played: Played): Played {
    const { step, reported } = audited;
    if (this.#coverage.rli)
      this.#rli.check(step, played.effects, reported, (discrepancy) => this.#finding(audited, discrepancy));
    return played;
  }

  #market({ command }: Step, symbol: string | undefined): MarketBefore {
    const { engine } = this.book;
    return {
      rulebook: this.#rulebook,
      engine,
      command,
      away: symbol === undefined ? undefined : engine.symbol(symbol)?.away,
    };
  }

  /** The rules cannot say what an order that the files lack should have got, so the record is taken as it stands. */
  #followRecord(audited: AuditStep): Played {
    const { step, reported } = audited;
    const { seq, command } = step;
    const { trades } = reported;
    const symbol = trades[0]?.symbol;
    const market = this.#market(step, symbol);
    for (const discrepancy of plainDiscrepancies(market, trades)) this.#report(audited, discrepancy);
    const filled = new Map<string, number>();
    for (const trade of trades) {
      for (const id of [trade.taker, trade.maker]) if (id !== null) filled.set(id, (filled.get(id) ?? 0) + trade.qty);
      this.#partial.lacksOrdersIn(trade.symbol);
      this.#noteUnchecked(seq, trade, lackText(trade));
    }
    const fills = recordedFills(market.engine, command, reported);
    const instead = this.#repairs.follow(market.engine, command, filled, reported);
    const effects = instead.flatMap((each) => this.book.apply(each));
    const events = repairedHistory({ seq, symbol }, command, reported, fills, effects);
    return this.#followCancels(audited, { instead, effects, events });
  }

  #noteUnchecked(seq: number, trade: RecordedTrade, lack: string): void {
    if (trade.logged?.isDisputed) return;
    const [time, text] = [isoTime(trade.time), tradeText(trade, trade.qty)];
    const where = { symbol: trade.symbol, file: basename(trade.file), line: trade.line };
    this.#remarks.push({ kind: 'unchecked', seq, time, ...where, text, lack });
  }

  /** The book is unchanged. A corrected price is held against the quotes that its trade met. */
  #amend(audited: AuditStep, { trade, tradeId = '', corrected }: NonNullable<RecordedOutcome['amendment']>): Played {
    const { step } = audited;
    const { symbol, qty, price } = trade;
    this.#remarks.push(amendmentRemark(step, tradeId, trade, corrected));
    if (!corrected) {
      const totals = { isRetail: false, improvement: 0, low: null, high: null, last: null };
      const broken = { type: 'broken', seq: step.seq, tradeId, symbol, qty, price, ...totals } as const;
      return { events: [broken], effects: [], instead: [], symbol };
    }
    const context = this.#correctable.get(`${parseTradeId(tradeId)?.seq} ${trade.execId}`);
    const breach = context && breachOf(context, corrected.price);
    if (breach) {
      const text = `A correction has ${tradeText({ ...trade, ...corrected }, corrected.qty)}. ${breach.text}`;
      this.#report(audited, { kind: breach.kind, text, symbol, orders: [trade.taker ?? trade.maker ?? ''] });
    }
    return { events: [], effects: [], instead: [], symbol };
  }

  /** `undefined` where the engine's result stands. */
  #compare(audited: AuditStep, command: Command, ruled: readonly EngineEvent[], adjusted: Command): Played | undefined {
    const { step, symbol, reported } = audited;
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
    const isUnchecked = isOnlyPrice && isRewound && mismatches.every((each) => this.#partial.mayExplain(market, each));
    if (isUnchecked) {
      this.tradesCompared -= reported.trades.length;
      for (const trade of reported.trades) this.#noteUnchecked(step.seq, trade, PRICE_UNCHECKED);
    }
    const ofFills = isUnchecked
      ? plainDiscrepancies(market, reported.trades)
      : mismatches.map((mismatch) => fillDiscrepancy(market, mismatch));
    for (const discrepancy of admission ? [admission] : ofFills) {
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
        instead: [...(result.instead ?? [audited.step.input as Command]), cancel],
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

  #finding({ step, symbol }: AuditStep, { orders, ...discrepancy }: Discrepancy): Finding {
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
    if (!this.#isJournal) this.#doubts.weigh(finding, step);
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
