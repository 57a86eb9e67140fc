import type { Reply } from '../../../protocol/orders/reply.ts';
import { REASON, RequestError } from '../../../protocol/orders/request.ts';
import { matchesPassphrase } from '../../../runtime/passphrase.ts';
import { messageOf } from '../../../runtime/refusal.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { Transaction } from '../../../venue/venue.ts';
import type { Protocol } from '../common/vocabulary.ts';
import type { OrderEntry } from '../orders/order-entry.ts';
import type { DropPort, OrderPort, Origin } from '../orders/order-port.ts';
import { Acceptor } from '../session/acceptor.ts';
import { Rate } from '../session/rate.ts';
import { SessionStore } from '../session/store.ts';
import type { PortRecord } from './port-table.ts';
import { LINES, type Line } from './protocols.ts';
import type { PortSettings } from './settings.ts';

export type PortState = 'logged-on' | 'listening' | 'disabled' | 'failed';

/** A port as the screen shows it. */
export interface PortView extends Omit<PortRecord, 'passwordHash'> {
  readonly hasPassword: boolean;
  readonly state: PortState;
  /** The member's address while it is logged on, or why the port cannot listen. */
  readonly detail?: string;
  readonly nextIn: number;
  readonly nextOut: number;
  readonly owed: number;
  readonly liveOrders: number;
  /** What the member has locked itself out of, such as `symbol XYZ`. */
  readonly lockouts: readonly string[];
  readonly everLoggedOn: boolean;
}

/** One member's port. While disabled, it still stores the replies for its resting orders. */
export class Port implements OrderPort, DropPort {
  readonly id: number;
  readonly name: string;
  readonly member: string;
  readonly store: SessionStore;
  readonly #context: HostContext;
  readonly #entry: OrderEntry;
  readonly #orderRate = new Rate();
  #record: PortRecord;
  #line: Line;
  #acceptor: Acceptor<unknown> | undefined;
  #fault: string | undefined;

  constructor(context: HostContext, entry: OrderEntry, record: PortRecord) {
    ({ id: this.id, name: this.name, member: this.member } = record);
    this.#context = context;
    this.#entry = entry;
    this.#record = record;
    this.store = new SessionStore(context, record.id);
    this.#line = this.#openLine();
  }

  get record(): PortRecord {
    return this.#record;
  }

  get defaults(): PortSettings {
    return this.#record.settings;
  }

  get protocol(): Protocol {
    return this.#record.protocol;
  }

  get loggedOn(): boolean {
    return this.#line.session.connection !== undefined;
  }

  view(): PortView {
    const { passwordHash, ...record } = this.#record;
    const { nextIn, nextOut, logonDay } = this.store.state;
    const listening = this.loggedOn ? 'logged-on' : 'listening';
    return {
      ...record,
      hasPassword: passwordHash !== null,
      state: this.#acceptor ? listening : this.#fault ? 'failed' : 'disabled',
      detail: this.#fault ?? this.#line.session.connection?.remote,
      nextIn,
      nextOut,
      owed: this.store.owed,
      liveOrders: this.#entry.orders.countOf(this.id),
      lockouts: this.#entry.lockouts.of(this.member),
      everLoggedOn: logonDay !== null,
    };
  }

  countOrder(): void {
    const limit = this.#record.settings.ordersPerSecond;
    if (this.#orderRate.exceeds(limit))
      throw new RequestError(`More than ${limit} orders in a second.`, REASON.rateLimit);
  }

  tell(tx: Transaction, reply: Reply): void {
    if (reply.kind !== 'broken' || this.#record.settings.sendsBreaks) this.#line.tell(tx, reply);
  }

  copy(tx: Transaction, reply: Reply, origin: Origin): void {
    const { kind, sendsBreaks } = this.#record.settings;
    const isWanted = reply.kind === 'broken' ? sendsBreaks : reply.kind === 'fill' || kind === 'drop-orders';
    if (isWanted) this.#line.tell(tx, reply, origin);
  }

  /** A port that cannot listen says so on every screen, and the others go on. */
  async start(): Promise<void> {
    const { enabled, settings, passwordHash } = this.#record;
    if (!enabled) return;
    const checkPassword = async (given = ''): Promise<boolean> =>
      passwordHash === null || matchesPassphrase(given, passwordHash);
    const acceptor = new Acceptor(this.#line.session, this.#context.venue, checkPassword);
    try {
      await acceptor.listen(settings.address, settings.tcpPort, settings);
      this.#acceptor = acceptor;
    } catch (error) {
      this.#fault = messageOf(error);
      this.#context.banners.raise({
        key: this.#bannerKey,
        tone: 'danger',
        text: `Port ${this.name} is down. ${this.#fault}`,
      });
    }
  }

  async stop(text: string): Promise<void> {
    await this.#acceptor?.close(text);
    this.#acceptor = undefined;
    this.#fault = undefined;
    this.#context.banners.clear(this.#bannerKey);
  }

  async reconfigure(record: PortRecord, text: string): Promise<void> {
    await this.stop(text);
    this.#record = record;
    this.#line = this.#openLine();
    await this.start();
  }

  async disconnect(text: string): Promise<void> {
    await this.#acceptor?.dismiss(text);
  }

  get #bannerKey(): string {
    return `port:${this.id}`;
  }

  #openLine(): Line {
    const { protocol, settings } = this.#record;
    const line = LINES[protocol]({
      port: this,
      settings,
      store: this.store,
      entry: this.#entry,
      venue: this.#context.venue,
    });
    line.session.onLeave = (tx) => cancelOnDisconnect(tx, this.#entry, [this]);
    return line;
  }
}

/** Cancels the orders of those among `ports` that ask for it when their member is gone. */
export function cancelOnDisconnect(tx: Transaction, entry: OrderEntry, ports: readonly Port[]): void {
  const wary = ports.filter(({ record }) => record.settings.cancelOnDisconnect);
  entry.purges.cancelOnDisconnect(tx, wary);
}
