import type { RliSide } from '../../../../engine/events.ts';
import { type Command, parsePrice } from '../../../../engine/index.ts';
import type { Origin, Recorded, RecordedRecord } from '../../../formats/records.ts';
import { idOf } from '../timeline/steps.ts';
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

/** RLIs of another venue than `venue` are left out. */
export function testimonyOf(records: readonly RecordedRecord[], command: Command, venue: string): Testimony {
  const testimony: Testimony = { trades: [], cancels: [], rlis: [] };
  for (const { recorded, file, line, time } of records) {
    const origin = { file, line, time };
    if (recorded.type === 'trade') testimony.trades.push({ ...recorded, ...origin });
    else if (recorded.type === 'cancelled') testimony.cancels.push({ ...recorded, ...origin });
    else if (recorded.type === 'rli') {
      if ((recorded.venue ?? venue) === venue) testimony.rlis.push({ ...recorded, ...origin });
    } else if (recorded.id === idOf(command)) {
      if (recorded.type === 'rejected') testimony.rejection = { text: recorded.text, ...origin };
      else if (accepts(recorded, command)) testimony.acceptance = origin;
    }
  }
  return testimony;
}

/** A member need not wait for answers, so one that follows a replace may be to the order or to an earlier replace. */
function accepts(answer: Extract<Recorded, { type: 'accepted' | 'replaced' }>, command: Command): boolean {
  if (answer.type === 'accepted') return command.type === 'order';
  if (command.type !== 'replace') return false;
  const { price } = command;
  return answer.price === undefined || price === undefined || parsePrice(answer.price) === parsePrice(price);
}
