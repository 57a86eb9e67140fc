import { type BrokenEvent, parseTradeId } from '../../../../engine/events.ts';
import { RULEBOOKS } from '../../../../engine/index.ts';
import type { MarketChange } from '../../../formats/common/records.ts';
import { MarketDataBook } from '../../../formats/market-data/book.ts';
import { needsEverySymbol } from '../../../replay/core/reach.ts';
import type { Step, StepBatch } from '../../../replay/core/step.ts';
import { idOf } from '../../../replay/recorded.ts';
import type { Source } from '../../../replay/source.ts';
import type { Nanos } from '../../../runtime/time/instant.ts';
import type { Db } from '../../../store/database.ts';
import { amendmentRemark } from '../audit/amendments.ts';
import { Auditor } from '../audit/auditor.ts';
import type { AuditedReading } from '../audit/coverage.ts';
import { Findings } from '../audit/findings.ts';
import type { Coverage } from '../audit/vocabulary.ts';
import type { Filter, Outcome } from '../input/steps.ts';
import { Activity } from './activity.ts';
import { Blocks } from './blocks.ts';
import { QuoteHistory } from './chart.ts';
import { CheckpointWriter } from './checkpoints.ts';
import { BookReader } from './reader.ts';
import { Tape } from './tape.ts';

/** What is known of a timeline as a whole. */
export class Totals {
  steps = 0;
  trades = 0;
  volume = 0;
  hasQuotes = false;
  /** Whether some step's trade ids can be right only if every symbol was played. */
  needsEverySymbol = false;
  firstTime: Nanos | undefined;
  lastTime: Nanos | undefined;
  /** How busy each is: a trade counts for far more than a quote. */
  readonly symbols = new Map<string, number>();
  readonly members = new Set<string>();
}

/** Plays a source once, auditing as it goes, and writes to the scratch database all that a seek or a search needs. */
export class Indexer implements AuditedReading {
  readonly totals = new Totals();
  readonly coverage: Coverage;
  readonly auditor: Auditor;
  readonly blocks: Blocks;
  readonly tape: Tape;
  readonly quotes: QuoteHistory;
  readonly activity: Activity;
  readonly findings: Findings;
  /** The cursor and the explanations each have a reader, so that neither sends the other back to a checkpoint. */
  readonly cursor: BookReader;
  readonly explanations: BookReader;
  readonly #market: MarketDataBook | undefined;
  readonly #checkpoints: CheckpointWriter;
  /** Fewer than `steps` if the source holds only some symbols. */
  stepsPlayed = 0;
  #stepsFlushed: number | undefined;

  constructor(db: Db, source: Source, coverage: Coverage) {
    const { mode, rulebook, isJournal } = source;
    this.coverage = coverage;
    this.auditor = new Auditor(RULEBOOKS[rulebook], coverage, isJournal);
    this.blocks = new Blocks(db);
    this.tape = new Tape(db);
    this.quotes = new QuoteHistory(db);
    this.activity = new Activity(db);
    this.findings = new Findings(db, source);
    this.cursor = new BookReader(db, this.blocks);
    this.explanations = new BookReader(db, this.blocks);
    this.#market = mode === 'market-data' ? new MarketDataBook() : undefined;
    this.#checkpoints = new CheckpointWriter(db, () => ({ engine: this.auditor.book.engine, market: this.#market }));
  }

  get steps(): number {
    return this.totals.steps;
  }

  take({ steps, gaps }: StepBatch): void {
    for (const step of steps) this.#add(step);
    for (const gap of gaps) this.findings.writeGap(gap);
    this.findings.takeFrom(this.auditor, false);
  }

  /** Makes every step so far readable. More may be added after. */
  flush(): void {
    if (this.#stepsFlushed === this.stepsPlayed) return;
    this.#stepsFlushed = this.stepsPlayed;
    this.blocks.flush();
    this.#checkpoints.flush(this.steps);
  }

  #add(step: Step): void {
    const { seq, time, input } = step;
    const outcome = this.#market ? playMarketData(this.#market, step) : this.#playCommand(step);
    this.blocks.add(step, outcome);
    this.activity.add(step, outcome);
    this.#checkpoints.endStep(seq);

    const { totals } = this;
    const { events, symbol, member } = outcome;
    let activity = input.type === 'order' ? 100 : 1;
    for (const event of events) {
      switch (event.type) {
        case 'nbbo':
        case 'rli':
          this.quotes.add(step, event);
          break;
        case 'trade':
        case 'print':
          this.tape.write(step, event);
          totals.trades++;
          totals.volume += event.qty;
          if (event.type === 'trade' && !step.command)
            for (const each of [event.takerMember, event.makerMember]) if (each) totals.members.add(each);
          activity += 1_000;
          break;
        case 'broken':
          this.tape.markBroken(step, event);
          totals.trades--;
          totals.volume -= event.qty;
          this.#noteBreak(step, event);
          break;
        case 'accepted':
        case 'replaced':
        case 'repriced':
        case 'rejected':
        case 'cancelled':
        case 'routed':
          break;
        default:
          event satisfies never;
      }
    }
    this.stepsPlayed++;
    totals.steps = seq;
    totals.needsEverySymbol ||= needsEverySymbol({ command: step.command, events });
    totals.hasQuotes ||= input.type === 'quote';
    totals.firstTime ??= time;
    if (time !== undefined && time > (totals.lastTime ?? -1n)) totals.lastTime = time;
    if (symbol !== undefined) totals.symbols.set(symbol, (totals.symbols.get(symbol) ?? 0) + activity);
    if (member !== undefined) totals.members.add(member);
  }

  /** The auditor tells of a break that a log records. Of one that the engine made, only the tape knows the orders. */
  #noteBreak(step: Step, { tradeId, symbol }: BrokenEvent): void {
    if (step.recorded.some(({ recorded }) => recorded.type === 'amended')) return;
    const { seq = 0, place = 0 } = parseTradeId(tradeId) ?? {};
    const trade = this.tape.between(seq, seq, undefined, place)[place - 1];
    if (trade?.symbol === symbol) this.findings.remarks.write(amendmentRemark(step, tradeId, trade));
  }

  #playCommand(step: Step): Outcome {
    const audited = this.auditor.play(step);
    const checkpoints = this.#checkpoints;
    // Why plays the command itself, even where the audit played others.
    if (audited.instead) checkpoints.touch(idOf(step.input) ?? '');
    for (const event of audited.effects) {
      if ('id' in event) checkpoints.touch(event.id);
      else if (event.type === 'trade') for (const id of [event.taker, event.maker]) checkpoints.touch(id);
    }
    return audited;
  }
}

function playMarketData(market: MarketDataBook, { input, seq }: Step): Outcome {
  const events = market.apply(input as MarketChange, seq);
  const { symbol = events[0]?.symbol, member } = input as Filter;
  return { events, symbol, member };
}
