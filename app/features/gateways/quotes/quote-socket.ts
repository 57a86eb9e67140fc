import type { QuoteCommand } from '../../../../engine/commands.ts';
import { type Frame, Framer } from '../../../protocol/framing.ts';
import { LIMITS } from '../../../protocol/limits.ts';
import { messageOf } from '../../../runtime/refusal.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { Transaction } from '../../../venue/venue.ts';
import type { QuoteSettings } from '../ports/settings.ts';
import { Connection } from '../session/connection.ts';
import { Listener } from '../session/listener.ts';
import { cutQuote } from './quote-lines.ts';

const BANNER = 'away-quotes';
const CHECK_MS = 250;
const LINE_END = Buffer.from('\n');

export interface QuoteStatus {
  readonly state: 'off' | 'waiting' | 'live' | 'stale' | 'failed';
  readonly connections: number;
  readonly taken: number;
  readonly refused: number;
  readonly lastQuoteAt?: string;
  /** Why the last line was refused, or why the socket cannot listen. */
  readonly fault?: string;
}

/** Takes the away markets' quotes, one `quote` line of a session file at a time, and warns when they stop. */
export class QuoteSocket {
  readonly #context: HostContext;
  readonly #settings: QuoteSettings;
  readonly #listener = new Listener((socket) => void this.#serve(new Connection(socket)));
  #status: Omit<QuoteStatus, 'connections'> = { state: 'off', taken: 0, refused: 0 };
  #heardAtMs = performance.now();
  #timer: NodeJS.Timeout | undefined;

  constructor(context: HostContext, settings: QuoteSettings) {
    this.#context = context;
    this.#settings = settings;
  }

  get status(): QuoteStatus {
    return { ...this.#status, connections: this.#listener.connections };
  }

  async start(): Promise<void> {
    const { enabled, address, tcpPort } = this.#settings;
    if (!enabled) return;
    try {
      await this.#listener.listen(address, tcpPort);
      this.#status = { ...this.#status, state: 'waiting' };
      this.#timer = setInterval(() => this.#checkStale(), CHECK_MS);
    } catch (error) {
      this.#status = { ...this.#status, state: 'failed', fault: messageOf(error) };
      this.#context.banners.raise({
        key: BANNER,
        tone: 'danger',
        text: `The quote socket is down. ${messageOf(error)}`,
      });
    }
  }

  async stop(): Promise<void> {
    clearInterval(this.#timer);
    await this.#listener.close();
    this.#context.banners.clear(BANNER);
  }

  #checkStale(): void {
    if (performance.now() - this.#heardAtMs < this.#settings.staleSeconds * 1000) return;
    this.#status = { ...this.#status, state: 'stale' };
    const { lastQuoteAt } = this.#status;
    const since = lastQuoteAt ? `since ${lastQuoteAt.slice(11, 19)}` : 'yet';
    const text = `Away quotes are stale: none has arrived ${since}. Orders still match against the last ones. Check the quote source.`;
    this.#context.banners.raise({ key: BANNER, tone: 'warning', text });
  }

  async #serve(connection: Connection): Promise<void> {
    if (this.#listener.connections > LIMITS.quoteConnections) {
      this.#refuse(connection, `There are already ${LIMITS.quoteConnections} connections.`);
      return connection.end();
    }
    const framer = new Framer(cutQuote);
    const take = async (chunk: Buffer): Promise<void> => {
      const frames = connection.open ? framer.push(chunk) : [];
      if (frames.length > 0) await this.#context.venue.transact((tx) => this.#apply(tx, connection, frames));
    };
    try {
      for await (const chunk of connection.chunks()) await take(chunk);
      await take(LINE_END);
    } catch (error) {
      this.#refuse(connection, messageOf(error));
    }
    connection.end();
  }

  #apply(tx: Transaction, connection: Connection, frames: readonly Frame<QuoteCommand>[]): void {
    for (const frame of frames) {
      const entry = frame.kind === 'message' ? tx.submit(frame.message, 'quote-socket') : undefined;
      const why = frame.kind === 'message' ? entry?.events.find((event) => event.type === 'rejected')?.text : frame.why;
      tx.afterCommit(() => {
        if (why === undefined) return this.#taken(entry?.command.time);
        this.#refuse(connection, why, frame.kind === 'broken' ? undefined : frame.bytes.toString('utf8', 0, 200));
        if (frame.kind === 'broken') connection.end();
      });
    }
  }

  #taken(lastQuoteAt: string | undefined): void {
    this.#heardAtMs = performance.now();
    this.#status = { ...this.#status, state: 'live', taken: this.#status.taken + 1, lastQuoteAt };
    this.#context.banners.clear(BANNER);
  }

  #refuse(connection: Connection, error: string, line?: string): void {
    this.#status = { ...this.#status, refused: this.#status.refused + 1, fault: error.slice(0, 300) };
    connection.send(Buffer.from(`${JSON.stringify({ error, line })}\n`));
  }
}
