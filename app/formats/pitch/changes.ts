import type { MarketChange } from '../common/records.ts';
import type { InputFile } from '../input/file.ts';

// What ASCII and binary PITCH have in common.

export const NO_CHANGE: MarketChange = { type: 'none' };

/** Halted, quote-only and suspended symbols do not trade. Queuing comes before the open and says nothing new. */
export function statusChange(symbol: string, status: string): MarketChange {
  return status === 'A' ? NO_CHANGE : { type: 'status', symbol, status: status === 'T' ? 'trading' : 'halted' };
}

export function tradeBreak(file: InputFile, line: number): MarketChange {
  file.count('brokenTrades');
  file.warn(line, 'a trade is broken here. Broken trades are counted, and their shares stay in the volume.');
  return NO_CHANGE;
}

export function unknownMessage(file: InputFile, line: number, type: string): MarketChange {
  file.warn(line, `PITCH messages of type ${type} are counted as records, and change nothing.`);
  return NO_CHANGE;
}
