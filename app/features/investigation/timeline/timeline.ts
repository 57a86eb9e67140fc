import { createHash } from 'node:crypto';
import type { RulebookName } from '../../../../engine/rulebooks.ts';
import type { Mode } from '../../../formats/common/options.ts';
import type { Source } from '../../../replay/source.ts';
import type { Db } from '../../../store/database.ts';
import { coverageAtFirst, readThrough } from '../audit/coverage.ts';
import type { Findings } from '../audit/findings.ts';
import type { AuditSummary, Coverage } from '../audit/vocabulary.ts';
import { emptyScratchDb, openScratchDb } from '../input/scratch-db.ts';
import { isoTime } from '../input/steps.ts';
import type { Activity } from './activity.ts';
import type { Blocks } from './blocks.ts';
import type { QuoteHistory } from './chart.ts';
import { Indexer, type Totals } from './indexer.ts';
import { BookReader } from './reader.ts';
import type { Tape } from './tape.ts';

/** A picker with more choices than this helps nobody. */
const MOST_LISTED = 20_000;

export interface TimelineSummary {
  readonly mode: Mode;
  readonly rulebook: RulebookName;
  readonly steps: number;
  readonly trades: number;
  readonly volume: number;
  readonly hasQuotes: boolean;
  readonly firstTime: string | null;
  readonly lastTime: string | null;
  /** Busiest first. */
  readonly symbols: readonly string[];
  readonly members: readonly string[];
  readonly gaps: number;
  readonly audit: AuditSummary;
}

/** A source of any length, played once and written to disk, so that any moment of it can be had at once. */
export class Timeline implements Disposable {
  readonly source: Source;
  readonly #db: Db;
  #index: Indexer;

  /** Empty until `catchUp`. */
  constructor(source: Source, scratchPath: string) {
    this.source = source;
    this.#db = openScratchDb(scratchPath);
    this.#index = new Indexer(this.#db, source, coverageAtFirst(source));
  }

  static async open(source: Source, scratchPath = ''): Promise<Timeline> {
    const timeline = new Timeline(source, scratchPath);
    try {
      await timeline.catchUp();
      return timeline;
    } catch (error) {
      timeline[Symbol.dispose]();
      throw error;
    }
  }

  get totals(): Totals {
    return this.#index.totals;
  }

  get coverage(): Coverage {
    return this.#index.coverage;
  }

  get blocks(): Blocks {
    return this.#index.blocks;
  }

  get tape(): Tape {
    return this.#index.tape;
  }

  get quotes(): QuoteHistory {
    return this.#index.quotes;
  }

  get cursor(): BookReader {
    return this.#index.cursor;
  }

  get explanations(): BookReader {
    return this.#index.explanations;
  }

  /** For a long walk that must not move the cursor's reader. */
  newReader(): BookReader {
    return new BookReader(this.#db, this.blocks);
  }

  get activity(): Activity {
    return this.#index.activity;
  }

  get findings(): Findings {
    return this.#index.findings;
  }

  /** Reads what the source holds beyond the last step: at first everything, and later what a journal has gained. */
  async catchUp(betweenBatches?: () => Promise<unknown>): Promise<void> {
    const restart = (wider: Coverage): Indexer => {
      emptyScratchDb(this.#db);
      this.#index = new Indexer(this.#db, this.source, wider);
      return this.#index;
    };
    this.#db.exec('BEGIN');
    try {
      const { extent } = await readThrough(this.source, this.#index, restart, betweenBatches);
      // Part of a source ends, and begins, where the whole does.
      const { totals } = this.flushed();
      if (extent && extent.steps > this.#index.stepsPlayed)
        Object.assign(totals, { steps: extent.steps, firstTime: extent.from, lastTime: extent.to });
    } finally {
      // Even after a fault, what was read stays readable. A full disk has already ended the transaction.
      if (this.#db.inTransaction) {
        this.#index.flush();
        this.findings.takeFrom(this.#index.auditor, true);
        this.#db.exec('COMMIT');
      }
    }
  }

  /** Itself, with every step so far readable, for a question that comes in the middle of `catchUp`. */
  flushed(): this {
    this.#index.flush();
    return this;
  }

  busiestSymbols(): string[] {
    const symbols = [...this.totals.symbols].sort((a, b) => b[1] - a[1]);
    return symbols.slice(0, MOST_LISTED).map(([symbol]) => symbol);
  }

  summary(): TimelineSummary {
    const { steps, trades, volume, hasQuotes, firstTime, lastTime, members } = this.totals;
    const { gaps, ...findings } = this.findings.counts();
    return {
      mode: this.source.mode,
      rulebook: this.source.rulebook,
      steps,
      trades,
      volume,
      hasQuotes,
      firstTime: isoTime(firstTime),
      lastTime: isoTime(lastTime),
      symbols: this.busiestSymbols(),
      members: [...members].sort().slice(0, MOST_LISTED),
      gaps,
      audit: {
        ...this.#index.coverage,
        tradesCompared: this.#index.auditor.tradesCompared,
        ...findings,
        ...this.findings.limits(),
      },
    };
  }

  /** A SHA-256 of every trade and finding: the same wherever the same inputs give the same result. */
  digest(): string {
    const hash = createHash('sha256').update(String(this.totals.steps));
    const trades = 'SELECT json_array(seq, time, symbol, qty, price, taker, maker) FROM tape ORDER BY no';
    const findings = 'SELECT json_array(seq, kind) FROM findings ORDER BY seq, rowid';
    for (const sql of [trades, findings]) {
      for (const row of this.#db.prepare<[], string>(sql).pluck().iterate()) hash.update(row);
    }
    return hash.digest('hex');
  }

  [Symbol.dispose](): void {
    this.#db.close();
  }
}
