import { z } from 'zod';
import type { Command, QuoteCommand } from '../../../engine/commands.ts';
import { Setting } from '../../store/settings.ts';
import type { HostContext } from '../../venue/feature.ts';
import { LISTINGS, type Listing } from './listings.ts';
import type { QuoteFile } from './quote-file.ts';
import { Random, type Weighted } from './random.ts';
import { checkCanStage, type Script } from './scenarios.ts';
import { SimulatedTraders } from './traders.ts';

const SEED = 2025;
/** The share of the traders' moves that go to a quote file's symbols is about two in five. */
const FILE_WEIGHT = 3;
const MOST_FILE_LISTINGS = 20;

const bookmarkSchema = z.object({ file: z.string(), played: z.int() });

/** The demo market on the live venue. It has no timer of its own: each `step` is one commit. */
export class Simulation {
  /** While it is, the traders go on and the quotes do not. */
  isFeedDead = false;
  readonly #context: HostContext;
  readonly #file: QuoteFile | undefined;
  readonly #bookmark: Setting<z.infer<typeof bookmarkSchema>>;
  readonly #listings: Weighted<Listing>;
  readonly #random: Random;
  #openedDayId: number | undefined;

  constructor(context: HostContext, file?: QuoteFile) {
    this.#context = context;
    this.#file = file;
    this.#bookmark = new Setting(context.db, 'demo-quotes', bookmarkSchema, { file: '', played: 0 });
    this.#listings = listingsWith(file?.symbols ?? []).map((listing) => [listing, listing.weight]);
    // A restart must not repeat the morning.
    this.#random = new Random(SEED + context.venue.engine.seq);
  }

  /** The busiest symbol, which a screen shows first. */
  get featured(): string | undefined {
    return this.#listings[0]?.[0].symbol;
  }

  /** Goes on in the quote file from where the last run stopped, unless that run finished it. */
  async resumeFile(): Promise<void> {
    const { file, played } = this.#bookmark.get();
    const isUnfinished = file === this.#file?.fingerprint && played < this.#file.progress.total;
    await this.#file?.seek(isUnfinished ? played : 0);
  }

  /** Makes the next step fill every book again, as it does on a new day. */
  reopen(): void {
    this.#openedDayId = undefined;
  }

  async step(moves: number, fileMs = 0): Promise<void> {
    const { venue } = this.#context;
    const file = this.#file;
    const quotes = (await file?.advance(fileMs)) ?? [];
    if (moves === 0 && quotes.length === 0 && this.#openedDayId === venue.day.id) return;
    await venue.transact(({ submit }) => {
      for (const command of this.#commands(moves, quotes)) {
        if (!this.isFeedDead || command.type !== 'quote') submit(command, 'simulator');
      }
      if (file && quotes.length > 0) this.#bookmark.set({ file: file.fingerprint, played: file.progress.played });
    });
  }

  async stage(script: Script): Promise<void> {
    const { venue } = this.#context;
    await venue.transact(({ submit }) => {
      checkCanStage(venue.engine);
      const traders = new SimulatedTraders(this.#random, venue.engine);
      for (const command of script.commands(traders, venue.engine)) submit(command, 'simulator');
    });
  }

  *#commands(moves: number, quotes: readonly QuoteCommand[]): Generator<Command> {
    const { engine, day } = this.#context.venue;
    const traders = new SimulatedTraders(this.#random, engine);
    for (const quote of quotes) yield* traders.quote(quote);
    if (this.#openedDayId !== day.id) for (const [listing] of this.#listings) yield* traders.open(listing);
    this.#openedDayId = day.id;
    for (let made = 0; made < moves; made++) yield* traders.move(this.#random.weighted(this.#listings));
  }
}

function listingsWith(fileSymbols: readonly string[]): Listing[] {
  const traded = fileSymbols.slice(0, MOST_FILE_LISTINGS);
  return [
    ...traded.map((symbol) => ({ symbol, weight: FILE_WEIGHT / traded.length })),
    ...LISTINGS.filter(({ symbol }) => !fileSymbols.includes(symbol)),
  ];
}
