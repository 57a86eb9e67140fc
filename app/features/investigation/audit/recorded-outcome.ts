import type { RliSide } from '../../../../engine/events.ts';
import { type Command, parsePrice } from '../../../../engine/index.ts';
import type { Origin, Recorded, RecordedRecord } from '../../../formats/common/records.ts';
import { idOf } from '../../../replay/recorded.ts';
import type { RecordedTrade } from './match-fills.ts';

/** What the venue recorded of one command, sorted by kind. */
export interface RecordedOutcome {
  readonly trades: RecordedTrade[];
  readonly cancels: ({ readonly id: string; readonly qty?: number } & Origin)[];
  readonly rlis: ({ readonly symbol: string; readonly side: RliSide } & Origin)[];
  amendment?: Extract<Recorded, { type: 'amended' }>;
  /** Of the command itself. */
  acceptance?: Origin;
  rejection?: { readonly text: string } & Origin;
}

/** RLIs of another venue than `venue` are left out. */
export function recordedOutcomeOf(
  records: readonly RecordedRecord[],
  command: Command | undefined,
  venue: string,
): RecordedOutcome {
  const reported: RecordedOutcome = { trades: [], cancels: [], rlis: [] };
  for (const { recorded, file, line, time } of records) {
    const origin = { file, line, time };
    if (recorded.type === 'trade') reported.trades.push({ ...recorded, ...origin });
    else if (recorded.type === 'cancelled') reported.cancels.push({ ...recorded, ...origin });
    else if (recorded.type === 'amended') reported.amendment = recorded;
    else if (recorded.type === 'rli') {
      if ((recorded.venue ?? venue) === venue) reported.rlis.push({ ...recorded, ...origin });
    } else if (command && recorded.type !== 'broken' && recorded.id === idOf(command)) {
      if (recorded.type === 'rejected') reported.rejection = { text: recorded.text, ...origin };
      else if (accepts(recorded, command)) reported.acceptance = origin;
    }
  }
  return reported;
}

/** A member need not wait for answers, so one that follows a replace may be to the order or to an earlier replace. */
function accepts(answer: Extract<Recorded, { type: 'accepted' | 'replaced' }>, command: Command): boolean {
  if (answer.type === 'accepted') return command.type === 'order';
  if (command.type !== 'replace') return false;
  const { price } = command;
  return answer.price === undefined || price === undefined || parsePrice(answer.price) === parsePrice(price);
}
