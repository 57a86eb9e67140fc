import type { Command } from '../../../../engine/commands.ts';
import { entered, type MarketBefore } from './discrepancies.ts';
import type { Mismatch } from './match-fills.ts';

export const PRICE_UNCHECKED = "Its price depends on other members' orders, which the files lack.";

/** Knows when order logs are only some members', so that the book that they build is not the venue's. */
export class PartialBook {
  /** Those in which an order that the files lack has traded. */
  readonly #symbols = new Set<string>();
  #firstMember: string | undefined;
  #hasOtherMembers = false;

  observe(command: Command): void {
    if (command.type !== 'order') return;
    this.#firstMember ??= command.member;
    this.#hasOtherMembers ||= command.member !== this.#firstMember;
  }

  lacksOrdersIn(symbol: string): void {
    this.#symbols.add(symbol);
  }

  /** Whether a missing order could have set the price: by being stepped over, or by moving the NBBO or the clearing price. */
  mayExplain(market: MarketBefore, { recorded }: Mismatch): boolean {
    if (!recorded?.logged || (this.#hasOtherMembers && !this.#symbols.has(recorded.symbol))) return false;
    const maker = entered(market, recorded.maker);
    return Boolean(maker && (maker.rpi || maker.peg || maker.discretion || maker.display === false));
  }
}
