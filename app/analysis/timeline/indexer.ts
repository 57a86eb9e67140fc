import { basename } from 'node:path';
import { type Command, RULEBOOKS } from '../../../engine/index.ts';
import { MarketDataBook } from '../../formats/market-data/book.ts';
import type { MarketChange } from '../../formats/records.ts';
import type { Db } from '../../store/database.ts';
import type { Nanos } from '../../time/instant.ts';
import { Auditor, type Played } from '../audit/auditor.ts';
import { Findings } from '../audit/findings.ts';
import type { Coverage } from '../audit/terms.ts';
import { Blocks } from './blocks.ts';
import { QuoteHistory } from './chart.ts';
import { type Books, CheckpointWriter } from './checkpoints.ts';
import type { Source } from './source.ts';
import { type Arrival, idOf, type Move, type Outcome } from './steps.ts';
import { Tape } from './tape.ts';

const BLOCK_STEPS = 1_024;

/** What is known of a timeline as a whole. */
export class Totals {
  steps = 0;
  trades = 0;
  volume = 0;
  firstTime: Nanos | undefined;
  lastTime: Nanos | undefined;
  /** How busy each is: a trade counts for far more than a quote. */
  readonly symbols = new Map<string, number>();
  readonly members = new Set<string>();
}

/** Plays a source once, auditing as it goes, and writes to the spool all that a seek or a search will need. */
export class Indexer {
  readonly totals = new Totals();
  readonly coverage: Coverage;
  readonly auditor: Auditor;
  readonly blocks: Blocks;
  readonly tape: Tape;
  readonly quotes: QuoteHistory;
  readonly findings: Findings;
  readonly #market: MarketDataBook | undefined;
  readonly #checkpoints: CheckpointWriter;
  #moves: Move[] = [];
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

  add(arrival: Arrival): void {
    const { seq, time, input, line, presumed } = arrival;
    this.#checkpoints.begin(seq - 1);
    const subject = this.#subjectOf(input);
    const { events, instead, effects }: Played = this.#market
      ? { events: this.#market.apply(input as MarketChange, seq) }
      : this.auditor.play(arrival, input as Command, subject.symbol);
    const symbol = subject.symbol ?? (this.#market && events.find((event) => 'symbol' in event)?.symbol);
    if (arrival.file !== this.#file.path) this.#file = { path: arrival.file, name: basename(arrival.file) };
    this.#moves.push({ input, instead });
    this.#outcomes.push({
      time: time?.toString(),
      file: this.#file.name,
      line,
      symbol,
      member: subject.member,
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
    totals.firstTime ??= time;
    if (time !== undefined && time > (totals.lastTime ?? -1n)) totals.lastTime = time;
    if (symbol !== undefined) totals.symbols.set(symbol, (totals.symbols.get(symbol) ?? 0) + activity);
    if (subject.member !== undefined) totals.members.add(subject.member);
    if (this.#moves.length === BLOCK_STEPS) this.#writeBlock(false);
  }

  /** Makes everything so far readable. More may be added after. */
  flush(): void {
    // Even a source with no steps has a position 0.
    if (this.totals.steps === 0) this.#checkpoints.begin(0);
    this.#writeBlock(true);
    this.quotes.flush();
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

  /** A cancel or a replace names only its order, so the book is asked whose that is. */
  #subjectOf(input: Command | MarketChange): { readonly symbol?: string; readonly member?: string } {
    if (!this.#market && (input.type === 'cancel' || input.type === 'replace')) {
      return this.auditor.book.engine.order(idOf(input) ?? '') ?? {};
    }
    return input as { symbol?: string; member?: string };
  }
}
