import assert from 'node:assert/strict';
import type { Peer } from '../features/gateways/peer.ts';
import type { Chance } from './chance.ts';

export interface Order {
  id: string;
  side: '1' | '2';
  qty: number;
  price: string;
  /** ExtendedExecInst. */
  ext?: string;
}

export type Request = { order: Order } | { cancel: string };

/** All that a member knows, which it has only from its own socket. It is plain data, so that it can be copied. */
export class Books {
  nextOut = 1;
  nextIn = 1;
  /** Set if it left with nothing unanswered, so that it may number another day from 1. */
  signedOffOn: string | undefined;
  /** By sequence number, to send again. */
  sent = new Map<number, Request>();
  orders = new Map<string, Order>();
  acknowledged: string[] = [];
  rejected: string[] = [];
  leaves = new Map<string, number>();
  fills: { id: string; qty: number; price: number }[] = [];
}

/** A member's trading system, which outlives its connections and the venue's process. */
export abstract class Member<Client extends Peer = Peer> {
  readonly mpid: string;
  abstract readonly protocol: string;
  books = new Books();
  /** The first thing that the venue said against the protocol. */
  complaint: unknown;
  protected client: Client | undefined;
  readonly #chance: Chance;
  #marks = 0;
  #answer = (_isConnected: boolean) => {};

  constructor(mpid: string, chance: Chance) {
    this.mpid = mpid;
    this.#chance = chance;
  }

  /** Logs on and recovers what either side has missed. `startsAgain` numbers the messages from 1. */
  abstract logOn(tcpPort: number, startsAgain: boolean): Promise<boolean>;
  protected abstract encode(request: Request, seq: number): Buffer;
  /** A message that the venue answers with `mark`, and does nothing else about. */
  protected abstract sendMark(mark: string): void;

  /** False while a lost reply could not be recovered, so that it must trade only when no fault is planned. */
  get canRecover() {
    return true;
  }

  trade() {
    for (let count = 1 + this.#chance.below(2); count > 0 && this.client; count--) this.send(this.#request());
  }

  /** True once the venue has answered all that was sent, and false if the connection ends first. */
  catchUp() {
    if (!this.client) return Promise.resolve(false);
    this.mark();
    return this.answered();
  }

  /** The line fails with replies on their way, or in the middle of a request. */
  async drop() {
    if (this.#chance.oneIn(2) && this.client && this.canRecover) {
      const bytes = this.#numbered(this.#request());
      this.client.socket.write(bytes.subarray(0, 1 + this.#chance.below(bytes.length - 1)));
    }
    for (let turns = this.#chance.below(3); turns > 0; turns--) await new Promise(setImmediate);
    this.hangUp();
  }

  hangUp() {
    this.client?.socket.destroy();
    this.client = undefined;
    this.#answer(false);
  }

  protected send(request: Request) {
    this.client.socket.write(this.#numbered(request));
  }

  protected async listen(client, take: (message) => void) {
    this.client = client;
    try {
      for (let message = await client.next(); message && this.client === client; message = await client.next()) {
        take(message);
      }
    } catch (error) {
      this.complaint ??= error;
    }
    if (this.client === client) this.hangUp();
  }

  protected mark() {
    this.sendMark(`mark${++this.#marks}`);
  }

  protected isLastMark(mark: string) {
    return mark === `mark${this.#marks}`;
  }

  protected heardMark(mark: string) {
    if (this.isLastMark(mark)) this.#answer(true);
  }

  protected answered() {
    return new Promise<boolean>((resolve) => {
      this.#answer = resolve;
    });
  }

  protected startAgain() {
    Object.assign(this.books, { nextIn: 1, nextOut: 1, sent: new Map() });
  }

  protected acknowledged(id: string) {
    this.books.acknowledged.push(id);
    this.books.leaves.set(id, this.books.orders.get(id).qty);
  }

  protected filled(id: string, qty: number, price: string) {
    const { fills, leaves } = this.books;
    assert(leaves.get(id) >= qty, `${this.mpid} was filled for more than ${id} had left`);
    fills.push({ id, qty, price: Math.round(Number(price) * 10_000) });
    if (leaves.get(id) === qty) leaves.delete(id);
    else leaves.set(id, leaves.get(id) - qty);
  }

  protected cancelled(id: string) {
    assert(this.books.leaves.delete(id), `${this.mpid} was told of a cancel of ${id}, which was not live`);
  }

  #numbered(request: Request) {
    const seq = this.books.nextOut++;
    this.books.sent.set(seq, request);
    return this.encode(request, seq);
  }

  /** Prices stay inside the away quote of 10.00 by 10.05, and overlap, so that about half of the orders trade. */
  #request(): Request {
    const [chance, { orders, leaves }] = [this.#chance, this.books];
    if (leaves.size > 0 && chance.oneIn(4)) return { cancel: chance.pick([...leaves.keys()]) };
    const side = chance.pick(['1', '2'] as const);
    const qty = this.protocol === 'fix' ? chance.pick([30, 100, 250]) : 100;
    const order: Order = { id: `o${orders.size + 1}`, side, qty, price: `10.0${1 + chance.below(4)}` };
    if (chance.oneIn(3)) Object.assign(order, this.mpid === 'RETL' ? { ext: 'P' } : { ext: 'T', price: '10.025' });
    orders.set(order.id, order);
    return { order };
  }
}
