import type { SymbolStatus } from '../../../engine/commands.ts';
import { CENT, MAX_PRICE, type Price } from '../../../engine/price.ts';
import { Refusal } from '../../runtime/refusal.ts';
import type { Nanos } from '../../runtime/time/instant.ts';
import { canonicalSymbol } from '../symbology.ts';

// What the two consolidated quote feeds have in common. Daily TAQ is their record, and uses the same letters.

/** CTA publishes CQS, for securities listed elsewhere than Nasdaq; UTP publishes UQDF. */
export type Plan = 'cta' | 'utp';

/** A bid or an offer. `size` is in the feed's unit, and a blank letter is ''. */
export interface SipSide {
  readonly price: Price;
  readonly size: number;
  readonly condition: string;
}

export interface SipQuote {
  readonly plan: Plan;
  readonly symbol: string;
  /** The participant's letter. */
  readonly venue: string;
  readonly bid: SipSide;
  readonly ask: SipSide;
  /** The Retail Interest Indicator: `A` bid, `B` offer, `C` both. */
  readonly retail?: string;
  /** Which side is beyond a price band, and so cannot be executed: the same letters. */
  readonly beyondBand?: string;
  /** CQS's Security Status Indicator. */
  readonly securityStatus?: string;
  /** It is cancelled, or is not for regular-way settlement. */
  readonly isIneligible?: boolean;
}

/** A side of the NBBO that another venue holds, as appended to a quote. */
export interface BestSide extends SipSide {
  readonly side: 'bid' | 'ask';
  readonly venue: string;
}

export type SipMessage = { readonly time: Nanos } & (
  | { readonly type: 'quote'; readonly quote: SipQuote; readonly best: readonly BestSide[] }
  | { readonly type: 'status'; readonly symbol: string; readonly status: SymbolStatus }
  /** Every quote of one venue is withdrawn. */
  | { readonly type: 'wipe-out'; readonly venue: string }
  /** A kind of quote that this version does not know. */
  | { readonly type: 'unknown'; readonly code: string }
  /** Says nothing of protected quotes. */
  | { readonly type: 'other' }
);

/** One datagram. `sequence` is 0 if its messages have no numbers of their own. */
export interface SipPacket {
  readonly sequence: number;
  readonly messages: readonly SipMessage[];
}

export const NO_SIDE: SipSide = { price: 0, size: 0, condition: '' };

/** One message's bytes, which are big-endian on both feeds. */
export class SipFields {
  readonly #bytes: Buffer;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  get length(): number {
    return this.#bytes.length;
  }

  /** A longer message has appendages, or is a later version with fields added at its end. */
  require(length: number): void {
    if (this.length < length) throw new Refusal(`A quote feed's message has ${this.length} bytes and needs ${length}.`);
  }

  letter(at: number): string {
    const code = this.#bytes[at] ?? 0;
    return code > 0x20 && code < 0x7f ? String.fromCharCode(code) : '';
  }

  symbol(at: number, width: number): string {
    const text = this.#bytes.toString('latin1', at, at + width).trimEnd();
    if (!/^[!-~][ -~]*$/.test(text)) throw new Refusal("A quote feed's message has no symbol.");
    return canonicalSymbol(text);
  }

  /** Two bytes of cents and two of size. */
  shortSide(at: number, condition: string): SipSide {
    return { price: this.#bytes.readUInt16BE(at) * CENT, size: this.#bytes.readUInt16BE(at + 2), condition };
  }

  /** Eight bytes of millionths of a dollar and four of size. */
  longSide(at: number, condition: string): SipSide {
    const price = this.#bytes.readBigUInt64BE(at) / 100n;
    if (price > MAX_PRICE) throw new Refusal("A quote feed's message has a price too large.");
    return { price: Number(price), size: this.#bytes.readUInt32BE(at + 8), condition };
  }
}
