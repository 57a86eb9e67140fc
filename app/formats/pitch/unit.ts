import type { PitchMessage } from '../../protocol/pitch/codec.ts';
import { easternDay, easternTime, NANOS_PER_SECOND, type Nanos } from '../../runtime/time/instant.ts';
import { type MarketChange, type MarketRecord, NO_CHANGE } from '../common/records.ts';
import type { InputFile } from '../input/file.ts';
import { type Breaks, statusChange, unknownMessage } from './changes.ts';

const KEEPS_PRIORITY = 2;

/** Where and when a packet was captured. Its line is its number, as Wireshark counts them. */
export interface Captured {
  readonly file: InputFile;
  readonly line: number;
  readonly capturedAt: Nanos;
}

/** Reads one matching unit's Multicast PITCH messages, in sequence. */
export class Unit {
  readonly #breaks: Breaks;
  readonly #symbols = new Set<string>();
  #second: Nanos | undefined;
  #time: Nanos | undefined;

  constructor(breaks: Breaks) {
    this.#breaks = breaks;
  }

  read(message: PitchMessage, captured: Captured): MarketRecord {
    const { file, line, capturedAt } = captured;
    if (message.type === 'time')
      this.#second = easternTime(easternDay(capturedAt), BigInt(message.seconds) * NANOS_PER_SECOND);
    // Until the first Time message, the capture's time has to do for the venue's.
    if (this.#second === undefined) this.#time = capturedAt;
    else if (message.type !== 'unknown') this.#time = this.#second + BigInt('offset' in message ? message.offset : 0);
    return { kind: 'market', file: file.name, line, time: this.#time, change: this.#change(message, captured) };
  }

  #change(message: PitchMessage, { file, line, capturedAt }: Captured): MarketChange {
    // Cboe shows order ids in base 36, as ASCII PITCH does.
    const id = 'orderId' in message ? message.orderId.toString(36).toUpperCase().padStart(12, '0') : '';
    const broken = (execId: bigint): { broken?: true } =>
      this.#breaks.isEmpty ? {} : this.#breaks.markOf(tradeKey(execId, capturedAt));
    switch (message.type) {
      case 'add': {
        const { symbol, side, qty, price, participant } = message;
        this.#symbols.add(symbol);
        return { type: 'add', id, symbol, side, qty, price, member: participant };
      }
      case 'executed':
        return { type: 'execute', id, qty: message.qty, ...broken(message.execId) };
      case 'executed-at': {
        const { qty, price, remaining } = message;
        return { type: 'execute', id, qty, price, leaves: remaining, ...broken(message.execId) };
      }
      case 'reduce':
        return { type: 'reduce', id, qty: message.qty };
      case 'modify': {
        const { qty, price, flags = 0 } = message;
        return { type: 'modify', id, qty, price, keepsPlace: (flags & KEEPS_PRIORITY) !== 0 };
      }
      case 'delete':
        return { type: 'delete', id };
      case 'trade': {
        const { symbol, qty, price } = message;
        return { type: 'trade', symbol, qty, price, hidden: true, ...broken(message.execId) };
      }
      case 'trade-break':
        return this.#breaks.change(tradeKey(message.execId, capturedAt), file, line);
      case 'unit-clear':
        return { type: 'clear', symbols: [...this.#symbols] };
      case 'status':
        return statusChange(message.symbol, message.status);
      case 'rpi':
        return { type: 'rli', symbol: message.symbol, side: message.rli };
      case 'unknown':
        return unknownMessage(file, line, `0x${message.code.toString(16)}`);
      default:
        return NO_CHANGE;
    }
  }
}

/** An execution's id is unique for a day. */
export function tradeKey(execId: bigint, capturedAt: Nanos): string {
  return `${easternDay(capturedAt)} ${execId}`;
}
