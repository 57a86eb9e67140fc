import { basename } from 'node:path';
import { type Command, RULEBOOKS } from '../../../../engine/index.ts';
import { MarketDataBook } from '../../../formats/market-data/book.ts';
import type { MarketChange } from '../../../formats/records.ts';
import type { Nanos } from '../../../runtime/time/instant.ts';
import type { Db } from '../../../store/database.ts';
import { Auditor, type Party, type Played } from '../audit/auditor.ts';
import type { Pass } from '../audit/coverage.ts';
import { Findings } from '../audit/findings.ts';
import type { Coverage } from '../audit/vocabulary.ts';
import type { Arrivals } from '../input/arrivals.ts';
import type { Source } from '../input/source.ts';
import type { Arrival, Outcome, StepInput } from '../input/steps.ts';
import { Blocks } from './blocks.ts';
import { QuoteHistory } from './chart.ts';
import { type Books, CheckpointWriter } from './checkpoints.ts';
import { Tape } from './tape.ts';

const BLOCK_STEPS = 1_024;

/** What is known of a timeline as a whole. */
export class Totals {
  steps = 0;
  trades = 0;
  volume = 0;
  hasQuotes = false;
  firstTime: Nanos | undefined;
  lastTime: Nanos | undefined;
  /** How busy each is: a trade counts for far more than a quote. */
  readonly symbols = new Map<string, number>();
  readonly members = new Set<string>();
}

/** Plays a source once, auditing as it goes, and writes to the scratch database all that a seek or a search will need. */
export class Indexer implements Pass {
  readonly totals = new Totals();
  readonly coverage: Coverage;
  readonly auditor: Auditor;
  readonly blocks: Blocks;
  readonly tape: Tape;
  readonly quotes: QuoteHistory;
  readonly findings: Findings;
  readonly #market: MarketDataBook | undefined;
  readonly #checkpoints: CheckpointWriter;
  #moves: StepInput[] = [];
  #outcomes: Outcome[] = [];
  #file = { path: '', name: '' };

  constructor(db: Db, { mode, rulebook }: Source, coverage: Coverage) {
    this.coverage = coverage;
    this.auditor = new Auditor(RULEBOOKS[rulebook], coverage);
    this.blocks = new Blocks(db);
    this.tape = new Tape(db);
    this.quotes = new QuoteHistory(db);
    this.findings = new Findings(db);
    this.#market = mode === 'market-data' ? new MarketDataBook() : undefined;
    this.#checkpoints = new CheckpointWriter(
      db,
      (): Books => ({ engine: this.auditor.book.snapshot(), market: this.#market?.snapshot() }),
    );
  }

  get steps(): number {
    return this.totals.steps;
  }

  take({ arrivals, gaps }: Arrivals): void {
    for (const arrival of arrivals) this.#add(arrival);
    for (const gap of gaps) this.findings.writeGap(gap);
  }

  /** Makes everything so far readable. More may be added after. */
  flush(): void {
    // Even a source with no steps has a position 0.
    if (this.totals.steps === 0) this.#checkpoints.begin(0);
    this.#writeBlock(true);
    this.quotes.flush();
  }

  #add(arrival: Arrival): void {
    const { seq, time, input, line, presumed } = arrival;
    this.#checkpoints.begin(seq - 1);
    const { events, instead, effects, symbol, member } = this.#market
      ? playFeed(this.#market, input as MarketChange, seq)
      : this.auditor.play(arrival, input as Command);
    if (arrival.file !== this.#file.path) this.#file = { path: arrival.file, name: basename(arrival.file) };
    this.#moves.push({ input, instead });
    this.#outcomes.push({
      time: time?.toString(),
      file: this.#file.name,
      line,
      symbol,
      member,
      events,
      presumed,
    });
    if (effects) this.#checkpoints.touch(effects);

    const { totals } = this;
    let activity = input.type === 'order' ? 100 : 1;
    for (const event of events) {
      if (event.type === 'nbbo' || event.type === 'rli') this.quotes.write(arrival, event);
      else if (event.type === 'trade' || event.type === 'print') {
        this.tape.write(arrival, event);
        totals.trades++;
        totals.volume += event.qty;
        activity += 1_000;
      }
    }
    totals.steps = seq;
    totals.hasQuotes ||= input.type === 'quote';
    totals.firstTime ??= time;
    if (time !== undefined && time > (totals.lastTime ?? -1n)) totals.lastTime = time;
    if (symbol !== undefined) totals.symbols.set(symbol, (totals.symbols.get(symbol) ?? 0) + activity);
    if (member !== undefined) totals.members.add(member);
    if (this.#moves.length === BLOCK_STEPS) this.#writeBlock(false);
  }

  #writeBlock(isEnd: boolean): void {
    const { steps, lastTime } = this.totals;
    const moves = this.#moves;
    const touched =
      moves.length > 0 ? this.blocks.write(steps - moves.length + 1, moves, this.#outcomes, lastTime) : [];
    this.#checkpoints.add(moves, touched, isEnd);
    for (const finding of this.auditor.takeFindings(isEnd)) this.findings.write(finding);
    [this.#moves, this.#outcomes] = [[], []];
  }
}

function playFeed(market: MarketDataBook, change: MarketChange, seq: number): Played & Party {
  const events = market.apply(change, seq);
  const { symbol = events[0]?.symbol, member } = change as Party;
  return { events, symbol, member };
}
