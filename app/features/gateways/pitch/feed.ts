import { orderNumber } from '../../../protocol/orders/ids.ts';
import type { PortOrder } from '../../../protocol/orders/reply.ts';
import { encodeMessage, FEED_SYMBOL } from '../../../protocol/pitch/codec.ts';
import { formatTime } from '../../../runtime/time/instant.ts';
import type { JournalEntry } from '../../../store/journal.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { Transaction } from '../../../venue/venue.ts';
import { prepareAll, type Statements } from '../common/statements.ts';
import type { FeedSettings } from '../ports/settings.ts';
import { type BookMessage, ShownBook } from './shown-book.ts';
import { FeedTransport, type Run } from './transport.ts';

const SQL = {
  next: 'SELECT next FROM feed_sequences WHERE day = ?',
  save: 'REPLACE INTO feed_sequences VALUES (?, ?)',
} as const;

/** Binary PITCH from the journal. Messages are numbered in the entry's transaction and leave after its commit. */
export class Feed {
  readonly #context: HostContext;
  readonly #sql: Statements<typeof SQL>;
  readonly #book: ShownBook;
  readonly #committed: Run[] = [];
  #transport: FeedTransport | undefined;
  /** The trading day whose book listeners have. Undefined when the book must be sent again. */
  #dayId: number | undefined;
  #next = 1;
  #second = '';
  #time = '';
  #messages: Buffer[] = [];

  constructor(context: HostContext, portOrderOf: (id: string) => PortOrder | undefined) {
    this.#context = context;
    this.#sql = prepareAll(context.db, SQL);
    this.#book = new ShownBook({
      attributionOf: (id) => {
        const order = portOrderOf(id);
        return order?.terms.AttributedQuote === 'Y' ? order.member.slice(0, 4) : undefined;
      },
      numberOf: ({ id, entered }) => BigInt(portOrderOf(id)?.number ?? orderNumber(entered)),
      // No two messages of a day share a sequence number, and it tells nothing of what was not shown.
      nextOrderId: () => BigInt(this.#next + this.#messages.length),
      publish: (message) => this.#publish(message),
    });
    const { venue } = context;
    venue.onEntry((entry, tx) => {
      if (!this.#transport) return;
      this.#sequence(tx, entry.command.time, () => {
        if (this.#dayId === entry.dayId) this.#book.follow(entry, venue.engine);
        else this.#restate(entry);
      });
    });
    venue.onCommit(() => this.#flush());
    venue.onRollback(() => {
      this.#dayId = undefined;
    });
  }

  get status(): { readonly nextSequence?: number; readonly capturePath?: string } {
    return { nextSequence: this.#transport?.nextSequence, capturePath: this.#transport?.capturePath };
  }

  async start(settings: FeedSettings): Promise<void> {
    if (!settings.sends && !settings.captures) return;
    await this.#context.venue.transact((tx) => {
      this.#transport = new FeedTransport(this.#context, settings);
      this.#sequence(tx, formatTime(this.#context.clock()), () => this.#restate());
    });
  }

  async stop(): Promise<void> {
    const transport = this.#transport;
    this.#transport = undefined;
    await transport?.close();
  }

  #restate(entry?: JournalEntry): void {
    const { day, engine } = this.#context.venue;
    this.#dayId = day.id;
    this.#second = '';
    this.#next = (this.#sql.next.get(day.day) as { next: number } | undefined)?.next ?? 1;
    this.#book.restate(engine, entry);
  }

  #sequence(tx: Transaction, time: string, compose: () => void): void {
    this.#time = time;
    this.#messages = [];
    compose();
    if (this.#messages.length === 0) return;
    const run = { day: this.#context.venue.day.day, sequence: this.#next, messages: this.#messages };
    this.#next += run.messages.length;
    this.#sql.save.run(run.day, this.#next);
    tx.afterCommit(() => {
      const last = this.#committed.at(-1);
      if (last?.day !== run.day) this.#committed.push(run);
      else for (const message of run.messages) last.messages.push(message);
    });
  }

  #publish(message: BookMessage): void {
    if ('symbol' in message && !FEED_SYMBOL.test(message.symbol)) return;
    // The time is Eastern, `2026-04-10T10:31:07.123000004-04:00`, so its parts are read off as they stand.
    const second = this.#time.slice(11, 19);
    if (second !== this.#second) {
      this.#second = second;
      const seconds = second.split(':').reduce((sum, part) => sum * 60 + Number(part), 0);
      this.#messages.push(encodeMessage({ type: 'time', seconds }));
    }
    this.#messages.push(encodeMessage({ ...message, offset: Number(this.#time.slice(20, -6).padEnd(9, '0')) }));
  }

  #flush(): void {
    for (const run of this.#committed.splice(0)) this.#transport?.write(run);
  }
}
