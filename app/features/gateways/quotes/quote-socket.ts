import type { SymbolCommand } from '../../../../engine/commands.ts';
import { type Frame, Framer } from '../../../protocol/framing.ts';
import { LIMITS } from '../../../protocol/limits.ts';
import { messageOf } from '../../../runtime/refusal.ts';
import { counted } from '../../../runtime/wording.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { Transaction } from '../../../venue/venue.ts';
import { type Controls, controlsOf } from '../../controls/public.ts';
import type { QuoteSettings } from '../ports/settings.ts';
import { Connection } from '../session/connection.ts';
import { Listener } from '../session/listener.ts';
import { cutLine, type QuoteLine } from './quote-lines.ts';
import { type QuoteSource, QuoteSources } from './quote-sources.ts';
import { QuoteToken } from './token.ts';

const SOURCE = 'quote-socket';
const BANNER = 'away-quotes';
const CHECK_MS = 250;
/** A connection that has not logged in by then gives up its place. */
const LOGIN_MS = 5_000;
const LINE_END = Buffer.from('\n');
const LOG_IN_FIRST = 'This socket needs a token. Send {"type":"login","token":"…"} with the right one first.';

export interface QuoteStatus {
  readonly state: 'off' | 'waiting' | 'live' | 'stale' | 'failed';
  readonly connections: number;
  readonly taken: number;
  readonly refused: number;
  readonly lastQuoteAt?: string;
  /** Why the last line was refused, or why the socket cannot listen. */
  readonly fault?: string;
}

interface Peer extends QuoteSource {
  readonly connection: Connection;
  admission: 'waiting' | 'admitted' | 'refused';
}

/** Takes the other markets' quotes, halts, bands and short-sale tests, a line at a time, and notices when they stop. */
export class QuoteSocket {
  readonly #context: HostContext;
  readonly #settings: QuoteSettings;
  readonly #controls: Controls;
  readonly #token: QuoteToken;
  readonly #sources = new QuoteSources();
  readonly #listener = new Listener(
    (socket) => void this.#serve(new Connection(socket)),
    (remote, why) => {
      this.#status = { ...this.#status, fault: `Turned away ${remote}. ${why}` };
    },
  );
  readonly #startedAtMs = performance.now();
  #status: Omit<QuoteStatus, 'connections'> = { state: 'off', taken: 0, refused: 0 };
  #timer: NodeJS.Timeout | undefined;

  constructor(context: HostContext, settings: QuoteSettings) {
    this.#context = context;
    this.#settings = settings;
    this.#controls = controlsOf(context);
    this.#token = new QuoteToken(context.db);
  }

  get status(): QuoteStatus {
    return { ...this.#status, connections: this.#listener.connections };
  }

  async start(): Promise<void> {
    const { enabled, address, tcpPort } = this.#settings;
    if (!enabled) return;
    try {
      await this.#listener.listen(address, tcpPort, this.#settings);
      this.#status = { ...this.#status, state: 'waiting' };
      this.#timer = setInterval(() => this.#check(), CHECK_MS);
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
    this.#timer = undefined;
    await this.#listener.close();
    for (const source of this.#sources.silentSince(Number.POSITIVE_INFINITY)) {
      this.#controls.staleness.lose(this.#sources.drop(source));
    }
    this.#context.banners.clear(BANNER);
  }

  #check(): void {
    const sinceMs = performance.now() - this.#settings.staleSeconds * 1000;
    for (const source of this.#sources.silentSince(sinceMs)) this.#lose(source, 'fallen silent');
    if (this.#sources.size === 0 && this.#startedAtMs <= sinceMs) this.#status = { ...this.#status, state: 'stale' };
    this.#alarmIfDead();
  }

  #lose(source: QuoteSource, how: string): void {
    const symbols = this.#sources.drop(source);
    this.#controls.staleness.lose(symbols);
    if (this.#sources.size === 0) this.#status = { ...this.#status, state: 'stale' };
    else if (symbols.length > 0 && this.#controls.hours.isOpen) {
      const text = `The quote source at ${source.remote} has ${how}. It quoted ${counted(symbols.length, 'symbol')}.`;
      this.#context.banners.alarm(`${BANNER}-source`, text);
    }
    this.#alarmIfDead();
  }

  /** A feed may rest while the market is closed. */
  #alarmIfDead(): void {
    const { banners } = this.#context;
    const { state, lastQuoteAt } = this.#status;
    const since = lastQuoteAt ? `since ${lastQuoteAt.slice(11, 19)}` : 'yet';
    const text = `The quote feed is dead: no quote has arrived ${since}. Check the quote source.`;
    if (state === 'stale' && this.#controls.hours.isOpen) banners.raise({ key: BANNER, tone: 'danger', text });
    else banners.clear(BANNER);
  }

  async #serve(connection: Connection): Promise<void> {
    if (this.#listener.connections > LIMITS.quoteConnections) {
      this.#refuse(connection, `There are already ${LIMITS.quoteConnections} connections.`);
      return connection.end();
    }
    const admission = this.#token.isRequired ? 'waiting' : 'admitted';
    const peer: Peer = { connection, admission, remote: connection.remote, symbols: new Set(), heardAtMs: 0 };
    const loginTimer = setTimeout(() => peer.admission === 'waiting' && this.#turnAway(peer), LOGIN_MS).unref();
    const framer = new Framer(cutLine);
    const take = async (chunk: Buffer): Promise<void> => {
      const frames = (connection.open ? framer.push(chunk) : []).filter((frame) => this.#admits(peer, frame));
      if (frames.length === 0) return;
      await this.#context.venue.transact((tx) => {
        for (const frame of frames) this.#apply(tx, peer, frame);
      });
    };
    try {
      for await (const chunk of connection.chunks()) await take(chunk);
      await take(LINE_END);
    } catch (error) {
      this.#refuse(connection, messageOf(error));
    }
    clearTimeout(loginTimer);
    connection.end();
    // With the control off, a program may connect for each quote, so only silence counts.
    if (this.#timer && peer.symbols.size > 0 && this.#controls.settings.staleness) this.#lose(peer, 'disconnected');
  }

  #admits(peer: Peer, frame: Frame<QuoteLine>): boolean {
    if (peer.admission !== 'waiting') return peer.admission === 'admitted';
    const line = frame.kind === 'message' ? frame.message : undefined;
    if (line?.type === 'login' && this.#token.admits(line.token)) peer.admission = 'admitted';
    else this.#turnAway(peer);
    return false;
  }

  #turnAway(peer: Peer): void {
    peer.admission = 'refused';
    this.#refuse(peer.connection, LOG_IN_FIRST);
    peer.connection.end();
  }

  #apply(tx: Transaction, peer: Peer, frame: Frame<QuoteLine>): void {
    const why = frame.kind === 'message' ? this.#submit(tx, peer, frame.message) : frame.why;
    if (why === undefined) return;
    tx.afterCommit(() => {
      this.#refuse(peer.connection, why, frame.kind === 'broken' ? undefined : frame.bytes.toString('utf8', 0, 200));
      if (frame.kind === 'broken') peer.connection.end();
    });
  }

  /** Gives the reason, if the line is refused. */
  #submit(tx: Transaction, peer: Peer, line: QuoteLine): string | undefined {
    if (line.type === 'login') return undefined;
    if (line.type === 'heartbeat') return void tx.afterCommit(() => this.#heard(peer));
    const refusal = line.type === 'symbol' ? this.#refusalOf(tx, line) : undefined;
    if (refusal) return refusal;
    const { command, events } = tx.submit(line, SOURCE);
    const [first] = events;
    if (first?.type === 'rejected') return first.text;
    if (command.type === 'quote') tx.afterCommit(() => this.#heard(peer, command));
    return undefined;
  }

  #refusalOf(tx: Transaction, command: SymbolCommand): string | undefined {
    const { venue, audit } = this.#context;
    const symbol = venue.spelling(command.symbol);
    tx.catchUp(command, SOURCE);
    const view = venue.engine.symbol(symbol);
    // The command would list it.
    if (venue.engine.market().listedOnly && !view?.listed) return `${symbol} is not on the symbol list.`;
    if (command.status !== 'trading' || !view?.ownHalt) return undefined;
    const halt = audit.about(`symbol:${symbol}`).findLast(({ action }) => action === 'symbol.halted');
    return halt && halt.actor !== 'system' ? `The desk halted ${symbol}, so only the desk can resume it.` : undefined;
  }

  #heard(peer: Peer, quote?: { readonly symbol: string; readonly time: string }): void {
    const { taken, lastQuoteAt } = this.#status;
    this.#sources.hear(peer, performance.now(), quote?.symbol);
    this.#status = {
      ...this.#status,
      state: 'live',
      taken: taken + (quote ? 1 : 0),
      lastQuoteAt: quote?.time ?? lastQuoteAt,
    };
    this.#context.banners.clear(BANNER);
  }

  #refuse(connection: Connection, error: string, line?: string): void {
    this.#status = { ...this.#status, refused: this.#status.refused + 1, fault: error.slice(0, 300) };
    connection.send(Buffer.from(`${JSON.stringify({ error, line })}\n`));
  }
}
