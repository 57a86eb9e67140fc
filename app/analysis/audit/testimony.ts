import type { RliSide } from '../../../engine/events.ts';
import type { Origin, RecordedRecord } from '../../formats/records.ts';
import type { RecordedTrade } from './match-fills.ts';

/** What the venue recorded of one command, sorted by kind. */
export interface Testimony {
  readonly trades: RecordedTrade[];
  readonly cancels: ({ readonly id: string; readonly qty?: number } & Origin)[];
  readonly rlis: ({ readonly symbol: string; readonly side: RliSide } & Origin)[];
  /** Of the command itself. */
  acceptance?: Origin;
  rejection?: { readonly text: string } & Origin;
}

/** `id` is the order that the command names. RLIs of another venue than `venue` are left out. */
export function testimonyOf(records: readonly RecordedRecord[], id: string | undefined, venue: string): Testimony {
  const testimony: Testimony = { trades: [], cancels: [], rlis: [] };
  for (const { recorded, file, line, time } of records) {
    const origin = { file, line, time };
    if (recorded.type === 'trade') testimony.trades.push({ ...recorded, ...origin });
    else if (recorded.type === 'cancelled') testimony.cancels.push({ ...recorded, ...origin });
    else if (recorded.type === 'rli') {
      if ((recorded.venue ?? venue) === venue) testimony.rlis.push({ ...recorded, ...origin });
    } else if (recorded.id === id) {
      if (recorded.type === 'accepted') testimony.acceptance = origin;
      else testimony.rejection = { text: recorded.text, ...origin };
    }
  }
  return testimony;
}
