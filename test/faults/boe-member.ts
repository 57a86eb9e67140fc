import assert from 'node:assert/strict';
import { BoeClient, V2, type V3 } from '../features/gateways/boe/client.ts';
import type { Chance } from './chance.ts';
import { Member, type Request } from './member.ts';

export const PASSWORD = 'secret';
const V2_RESTATED = 0x28;

export class BoeMember extends Member<BoeClient> {
  readonly protocol: string;
  readonly #version: typeof V2 | typeof V3;
  #lastReceived = 0;

  constructor(mpid: string, chance: Chance, version: typeof V2 | typeof V3) {
    super(mpid, chance);
    this.protocol = version.protocol;
    // The tests' reader of version 2 knows only the replies that its own tests meet.
    const isRestated = (bytes: Buffer) => version === V2 && bytes[4] === V2_RESTATED;
    const read = (bytes: Buffer) => (isRestated(bytes) ? { seq: bytes.readUInt32LE(6) } : version.read(bytes));
    this.#version = { ...version, read };
  }

  /** The venue starts the numbering again at a day's first login that has received nothing. */
  override get canRecover() {
    return this.books.nextIn > 1;
  }

  logOn(tcpPort: number, startsAgain: boolean) {
    if (startsAgain) this.startAgain();
    if (!this.canRecover) this.books.sent.clear();
    void this.listen(new BoeClient(tcpPort, this.#version), (message) => this.#take(message));
    this.client.socket.write(this.#version.login(this.mpid, PASSWORD, this.books.nextIn - 1));
    return this.answered();
  }

  protected encode(request: Request, seq: number) {
    return 'order' in request ? this.#version.order(seq, request.order) : this.#version.cancel(seq, request.cancel);
  }

  /** BOE has no Test Request, but it refuses a cancel of an unknown order by name. */
  protected sendMark(mark: string) {
    this.client.socket.write(this.#version.cancel(0, mark));
  }

  #take(message) {
    const { books } = this;
    if (message.type === 'login') {
      assert(['A', 'B'].includes(message.status), `${this.mpid}'s login was refused with ${message.status}`);
      this.#lastReceived = message.lastReceived;
    } else if (message.type === 'replayed') {
      for (const [seq, request] of books.sent) {
        if (seq > this.#lastReceived) this.client.socket.write(this.encode(request, seq));
      }
      this.mark();
    } else if (message.type === 'cancel-rejected') this.heardMark(message.id);
    else if (message.type === 'rejected') books.rejected.push(message.id);
    if (!message.seq) return;
    assert.equal(message.seq, books.nextIn++, `${this.mpid} was sent message ${message.seq} out of turn`);
    if (message.type === 'ack') this.acknowledged(message.id);
    else if (message.type === 'fill') this.filled(message.id, message.qty, message.price);
    else if (message.type === 'cancelled') this.cancelled(message.id);
  }
}
