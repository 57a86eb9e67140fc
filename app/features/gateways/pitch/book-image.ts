import type { PitchMessage } from '../../../protocol/pitch/codec.ts';

type Add = Extract<PitchMessage, { type: 'add' }>;
type State = Extract<PitchMessage, { type: 'status' | 'rpi' }>;

/** An order's size from a sequence number on. */
interface Size {
  readonly from: number;
  readonly qty: number;
  readonly earlier?: Size;
}

/** A message that holds from one sequence number until another. */
interface Span<Message extends Add | State = Add | State> {
  readonly message: Message;
  readonly seconds: number;
  readonly from: number;
  until: number;
  /** For an order that has shrunk and kept its place. */
  size?: Size;
  nextEnded?: Span;
}

/** The book as it stood at one sequence number. It can be read, however the book moves on, until it is released. */
export interface Snapshot {
  readonly sequence: number;
  readonly orders: number;
  /** Statuses and RLIs, then the orders in time priority, with their Time messages. A page may be empty. */
  pages(): Iterable<PitchMessage[]>;
  /** Another hold on the same moment, to be released by itself. */
  share(): Snapshot;
  release(): void;
}

const SPANS_A_PAGE = 500;

/** More than a message can end, but for Unit Clear, so that what has ended is dropped faster than it gathers. */
const DROPS_A_MESSAGE = 8;

/**
 * The book as listeners have it, rebuilt from the feed's own messages. It keeps what has ended for as long as a
 * snapshot needs it, so taking one copies nothing and matching never waits for a spin.
 */
export class BookImage {
  readonly #liveOrders = new Map<bigint, Span<Add>>();
  readonly #liveStates = new Map<string, Span<State>>();
  /** Live and ended alike, in order of `from`. */
  readonly #orders = new Set<Span>();
  readonly #states = new Set<Span>();
  readonly #snapshots = new Set<Snapshot>();
  #oldestHeld = Number.POSITIVE_INFINITY;
  #firstEnded: Span | undefined;
  #lastEnded: Span | undefined;
  #sequence: number;
  #seconds = 0;

  constructor(firstSequence: number) {
    this.#sequence = firstSequence - 1;
  }

  apply(message: PitchMessage): void {
    this.#sequence++;
    switch (message.type) {
      case 'time':
        this.#seconds = message.seconds;
        break;
      case 'unit-clear':
        for (const live of [this.#liveOrders, this.#liveStates]) {
          for (const span of live.values()) this.#end(span);
          live.clear();
        }
        break;
      case 'status':
      case 'rpi': {
        const key = `${message.type} ${message.symbol}`;
        this.#end(this.#liveStates.get(key));
        this.#liveStates.set(key, this.#begin(this.#states, message));
        break;
      }
      case 'add':
        this.#add(message);
        break;
      case 'modify': {
        // The feed's Modify always loses priority.
        const { orderId, offset, qty, price } = message;
        const order = this.#remove(orderId);
        if (order) this.#add({ ...order, offset, qty, price });
        break;
      }
      case 'delete':
        this.#remove(message.orderId);
        break;
      case 'reduce':
      case 'executed':
      case 'executed-at':
        this.#reduce(message.orderId, message.qty);
    }
    this.#dropEnded();
  }

  snapshot(): Snapshot {
    return this.#hold(this.#sequence, this.#liveOrders.size, this.#seconds);
  }

  #hold(sequence: number, orders: number, seconds: number): Snapshot {
    const snapshot: Snapshot = {
      sequence,
      orders,
      pages: () => this.#pages(sequence, seconds),
      share: () => this.#hold(sequence, orders, seconds),
      release: () => {
        this.#snapshots.delete(snapshot);
        this.#oldestHeld = Math.min(...this.#snapshots.values().map((each) => each.sequence));
      },
    };
    this.#snapshots.add(snapshot);
    this.#oldestHeld = Math.min(this.#oldestHeld, sequence);
    return snapshot;
  }

  *#pages(sequence: number, lastSeconds: number): Generator<PitchMessage[]> {
    const page: PitchMessage[] = [];
    let seconds: number | undefined;
    let visited = 0;
    for (const spans of [this.#states, this.#orders]) {
      for (const span of spans) {
        if (span.from > sequence) break;
        if (++visited % SPANS_A_PAGE === 0) yield page.splice(0);
        if (span.until <= sequence) continue;
        if (span.seconds !== seconds) page.push({ type: 'time', seconds: span.seconds });
        seconds = span.seconds;
        page.push(messageAt(span, sequence));
      }
    }
    // The feed's next messages are offsets from its last Time.
    if (seconds !== lastSeconds) page.push({ type: 'time', seconds: lastSeconds });
    yield page;
  }

  #add(order: Add): void {
    this.#liveOrders.set(order.orderId, this.#begin(this.#orders, order));
  }

  #remove(orderId: bigint): Add | undefined {
    const span = this.#liveOrders.get(orderId);
    this.#liveOrders.delete(orderId);
    this.#end(span);
    return span?.message;
  }

  #reduce(orderId: bigint, by: number): void {
    const span = this.#liveOrders.get(orderId);
    if (!span) return;
    const qty = (span.size ?? span.message).qty - by;
    if (qty <= 0) this.#remove(orderId);
    else span.size = { from: this.#sequence, qty, earlier: this.#snapshots.size > 0 ? span.size : undefined };
  }

  #begin<Message extends Add | State>(spans: Set<Span>, message: Message): Span<Message> {
    const span = { message, seconds: this.#seconds, from: this.#sequence, until: Number.POSITIVE_INFINITY };
    spans.add(span);
    return span;
  }

  #end(span: Span | undefined): void {
    if (!span) return;
    span.until = this.#sequence;
    if (this.#firstEnded && this.#lastEnded) this.#lastEnded.nextEnded = span;
    else this.#firstEnded = span;
    this.#lastEnded = span;
  }

  #dropEnded(): void {
    for (let dropped = 0; dropped < DROPS_A_MESSAGE; dropped++) {
      const span = this.#firstEnded;
      if (!span || span.until > this.#oldestHeld) return;
      (span.message.type === 'add' ? this.#orders : this.#states).delete(span);
      this.#firstEnded = span.nextEnded;
    }
  }
}

function messageAt({ message, size: latest }: Span, sequence: number): PitchMessage {
  let size = latest;
  while (size && size.from > sequence) size = size.earlier;
  return size && message.type === 'add' ? { ...message, qty: size.qty } : message;
}
