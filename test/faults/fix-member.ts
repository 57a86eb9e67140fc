import assert from 'node:assert/strict';
import { FixClient, type Tags } from '../features/gateways/fix/client.ts';
import type { Chance } from './chance.ts';
import { Member, type Request } from './member.ts';

export class FixMember extends Member<FixClient> {
  readonly protocol = 'fix';
  readonly #nowMs: () => number;

  constructor(mpid: string, chance: Chance, nowMs: () => number) {
    super(mpid, chance);
    this.#nowMs = nowMs;
  }

  logOn(tcpPort: number, startsAgain: boolean) {
    if (startsAgain) this.startAgain();
    void this.listen(new FixClient(tcpPort, this.mpid, this.#nowMs), (message) => this.#take(message));
    this.#say('A', `98=0|108=0|${startsAgain ? '141=Y' : ''}`);
    return this.answered();
  }

  protected encode(request: Request, seq: number, header = '') {
    if ('cancel' in request) {
      const { id, side } = this.books.orders.get(request.cancel);
      return this.client.compose('F', `${header}11=c${seq}-${id}|41=${id}|55=XYZ|54=${side}`, seq);
    }
    const { id, side, qty, price, ext } = request.order;
    const fields = `11=${id}|55=XYZ|54=${side}|38=${qty}|40=2|44=${price}|${ext ? `9416=${ext}` : ''}`;
    return this.client.compose('D', header + fields, seq);
  }

  protected sendMark(mark: string) {
    this.#say('1', `112=${mark}`);
  }

  #say(type: string, fields: string) {
    this.client.send(type, fields, this.books.nextOut++);
  }

  #take(message: Tags) {
    const { books } = this;
    const [type, seq] = [message[35], Number(message[34])];
    assert(seq >= books.nextIn || message[43] === 'Y', `${this.mpid} was sent two messages numbered ${seq}`);
    assert(type !== '3' && type !== 'j', `${this.mpid} had a message refused: ${message[58]}`);
    if (type === 'A' && seq > books.nextIn) this.#say('2', `7=${books.nextIn}|16=0`);
    if (type === '2') this.#resend(Number(message[7]));
    if (type === 'A' || type === '2') this.mark();
    if (type === '0' && this.isLastMark(message[112])) {
      assert.equal(seq, books.nextIn, `${this.mpid} was never sent message ${books.nextIn}`);
    }
    // One that is early comes again with the resend.
    if (seq !== books.nextIn) return;
    books.nextIn = type === '4' ? Number(message[36]) : seq + 1;
    if (type === '0') this.heardMark(message[112]);
    if (type === '8') this.#book(message);
  }

  #resend(from: number) {
    const header = '43=Y|122=<TIME>|';
    const { sent, nextOut } = this.books;
    for (let seq = from; seq < nextOut; seq++) {
      if (sent.has(seq)) this.client.socket.write(this.encode(sent.get(seq), seq, header));
      else this.client.send('4', `${header}36=${seq + 1}|123=Y`, seq);
    }
  }

  #book(report: Tags) {
    const [execType, id] = [report[150], report[41] ?? report[11]];
    if (execType === '0') this.acknowledged(id);
    else if (execType === '1' || execType === '2') this.filled(id, Number(report[32]), report[31]);
    else if (execType === '4') this.cancelled(id);
    else if (execType === '8') this.books.rejected.push(id);
  }
}
