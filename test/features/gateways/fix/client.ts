import { Peer } from '../peer.ts';
import { complete, fixLength, SOH, timestamp } from './wire.ts';

export type Tags = Record<number, string>;

/** A member's FIX engine, as bare as can be. Fields are written `11=A|55=XYZ`. */
export class FixClient extends Peer {
  seq = 1;
  readonly #sender: string;
  readonly #nowMs: () => number;

  constructor(tcpPort: number, sender: string, nowMs: () => number = Date.now) {
    super(tcpPort, fixLength);
    this.#sender = sender;
    this.#nowMs = nowMs;
  }

  compose(type: string, fields = '', seq = this.seq++) {
    const time = timestamp(this.#nowMs());
    const text = `8=FIX.4.2|35=${type}|34=${seq}|49=${this.#sender}|52=${time}|56=BYXX|${fields.replaceAll('<TIME>', time)}`;
    return Buffer.from(complete(Buffer.from(text.replaceAll('|', SOH)).toString('latin1')), 'latin1');
  }

  send(type: string, fields?: string, seq?: number) {
    this.socket.write(this.compose(type, fields, seq));
  }

  async next(): Promise<Tags | undefined> {
    const fields = (await this.read())?.toString().split(SOH);
    return fields && Object.fromEntries(fields.filter(Boolean).map((field) => field.split(/=(.*)/s)));
  }

  ask(type: string, fields?: string, seq?: number) {
    this.send(type, fields, seq);
    return this.next();
  }

  logOn(fields = '') {
    return this.ask('A', `98=0|108=0|${fields}`);
  }

  /** Everything that the venue has to say up to now: it answers in order, so a Test Request marks the end. */
  async drain() {
    const messages: Tags[] = [];
    this.send('1', '112=drain');
    for (let message = await this.next(); message && message[112] !== 'drain'; message = await this.next()) {
      messages.push(message);
    }
    return messages;
  }

  /** Sends a message and gives all that comes of it. */
  tell(type: string, fields: string) {
    this.send(type, fields);
    return this.drain();
  }
}

export const buy = (id: string, price: string, more = '', qty = 100) =>
  `11=${id}|55=XYZ|54=1|38=${qty}|40=2|44=${price}|${more}`;
export const sell = (id: string, price: string, more = '', qty = 100) =>
  buy(id, price, more, qty).replace('|54=1|', '|54=2|');
