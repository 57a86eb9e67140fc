import { type EngineEvent, parseTradeId } from '../../../../engine/events.ts';
import { execNumber, orderNumber } from '../../../protocol/orders/ids.ts';
import type { PortOrder } from '../../../protocol/orders/reply.ts';
import { encodeMessage, FEED_SYMBOL, type PitchMessage } from '../../../protocol/pitch/codec.ts';
import { type Day, formatTime } from '../../../runtime/time/instant.ts';
import type { JournalEntry } from '../../../store/journal.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { Transaction } from '../../../venue/venue.ts';
import { prepareAll, type Statements } from '../common/statements.ts';
import type { FeedSettings } from '../ports/settings.ts';
import { BookImage } from './book-image.ts';
import { RecentMessages } from './recent-messages.ts';
import { type BookMessage, ShownBook } from './shown-book.ts';
import { FeedTransport } from './transport.ts';

const SQL = {
  next: 'SELECT next FROM feed_sequences WHERE day = ?',
  save: 'REPLACE INTO feed_sequences VALUES (?, ?)',
} as const;

/** Messages numbered on from `sequence`. */
interface Run {
  readonly day: Day;
  readonly sequence: number;
  readonly messages: { readonly message: PitchMessage; readonly bytes: Buffer }[];
}

/** What has gone out today since the feed started, for the gap and spin servers. */
export interface Sent {
  readonly day: Day;
  readonly transport: FeedTransport;
  readonly recent: RecentMessages;
  readonly image: BookImage;
}

/** Binary PITCH from the journal. Messages are numbered in the entry's transaction and leave after its commit. */
export class Feed {
  readonly #context: HostContext;
  readonly #sql: Statements<typeof SQL>;
  readonly #book: ShownBook;
  readonly #committed: Run[] = [];
  /** The entries of the open commit, which the journal may not have yet. */
  readonly #entries: JournalEntry[] = [];
  #transport: FeedTransport | undefined;
  #sent: Sent | undefined;
  /** The trading day whose book listeners have. Undefined when the book must be sent again. */
  #dayId: number | undefined;
  #next = 1;
  #second = '';
  #time = '';
  #messages: Run['messages'] = [];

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
      execIdOf: (tradeId) => this.#execIdOf(tradeId),
      publish: (message) => this.#publish(message),
    });
    const { venue } = context;
    venue.onEntry((entry, tx) => {
      this.#entries.push(entry);
      if (!this.#transport) return;
      this.#sequence(tx, entry.command.time, () => {
        if (this.#dayId === entry.dayId) this.#book.follow(entry, venue.engine);
        else this.#restate(entry);
      });
    });
    venue.onCommit(() => this.#flush());
    venue.onRollback(() => {
      this.#dayId = undefined;
      this.#entries.length = 0;
    });
  }

  get status(): { readonly nextSequence?: number; readonly capturePath?: string } {
    return { nextSequence: this.#transport?.nextSequence, capturePath: this.#transport?.capturePath };
  }

  /** Undefined while the feed is off. */
  get sent(): Sent | undefined {
    return this.#sent;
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
    this.#sent = undefined;
    await transport?.close();
  }

  #restate(entry?: JournalEntry): void {
    const { day, engine } = this.#context.venue;
    this.#dayId = day.id;
    this.#second = '';
    this.#next = (this.#sql.next.get(day.day) as { next: number } | undefined)?.next ?? 1;
    this.#book.restate(engine, entry);
  }

  #execIdOf(tradeId: string): bigint {
    const { journal, venue } = this.#context;
    const [dayId, seq] = [venue.day.id, parseTradeId(tradeId)?.seq ?? 0];
    const entry = this.#entries.find((each) => each.dayId === dayId && each.events.some(isTrade(tradeId)));
    const { events = [] } = entry ?? journal.page(dayId, seq - 1, 1)[0] ?? {};
    return execNumber({ dayId, seq, index: events.findIndex(isTrade(tradeId)) + 1 });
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
      this.#push({ type: 'time', seconds });
    }
    this.#push({ ...message, offset: Number(this.#time.slice(20, -6).padEnd(9, '0')) });
  }

  #push(message: PitchMessage): void {
    this.#messages.push({ message, bytes: encodeMessage(message) });
  }

  #flush(): void {
    this.#entries.length = 0;
    const transport = this.#transport;
    for (const { day, sequence, messages } of this.#committed.splice(0)) {
      if (!transport) return;
      const encoded = messages.map(({ bytes }) => bytes);
      transport.write(day, sequence, encoded);
      if (this.#sent?.day !== day) {
        this.#sent = { day, transport, recent: new RecentMessages(sequence), image: new BookImage(sequence) };
      }
      this.#sent.recent.add(encoded);
      for (const { message } of messages) this.#sent.image.apply(message);
    }
  }
}

function isTrade(tradeId: string): (event: EngineEvent) => boolean {
  return (event) => event.type === 'trade' && event.tradeId === tradeId;
}
