import type { Command } from '../../../../engine/commands.ts';
import type { Db } from '../../../store/database.ts';
import { SealedDays } from '../../../store/sealed-days.ts';
import { sealedMessages } from '../../../store/sealed-messages.ts';
import { asStored } from './sealed-log.ts';
import { decode, idsOfDay, type LogMessage, SELECT_MESSAGES, type StoredMessage } from './search.ts';

/** A sweep is answered with two reports a fill. */
const MOST_REPLIES = 20;
const REQUEST_IDS = ['ClOrdID', 'OrigClOrdID', 'MassCancelID'];
const REQUESTED: readonly Command['type'][] = ['order', 'cancel', 'replace', 'cancel-all'];

/** A day's messages, sealed or not. */
interface DayLog {
  readonly ids: readonly [first: number, last: number];
  between(first: number, last: number): StoredMessage[];
}

/** The request that a port made command `seq` of, if any did, and then the first replies to that command. */
export function messagesOfStep(db: Db, dayId: number, seq: number, command: Command): LogMessage[] {
  const log = dayLog(db, dayId);
  // A message is logged with the number of the latest command, so a request has that of the one before its own.
  let [low, high] = [log.ids[0], log.ids[1] + 1];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    const [message] = log.between(middle, Math.min(middle + MOST_REPLIES, log.ids[1]));
    if (message && message.journalSeq < seq) low = middle + 1;
    else high = middle;
  }
  const near = log.between(low - 1, low + MOST_REPLIES - 1).map(decode);
  const replies = near.filter(
    ({ journalSeq, direction, time }) => journalSeq === seq && direction === 'out' && time === command.time,
  );
  // A request that made no command is followed by its refusal, and so is never the last before one.
  const request = near.find(
    ({ journalSeq, direction, fields }) =>
      journalSeq === seq - 1 && direction === 'in' && fields.some(({ name }) => REQUEST_IDS.includes(name)),
  );
  const isCause = request && REQUESTED.includes(command.type) && replies.some(({ port }) => port === request.port);
  return isCause ? [request, ...replies] : replies;
}

function dayLog(db: Db, dayId: number): DayLog {
  const sealed = new SealedDays(db).get(dayId);
  if (sealed) {
    const { messageParts: parts } = sealed;
    return {
      ids: [parts[0]?.firstId ?? 1, parts.at(-1)?.lastId ?? 0],
      between: (first, last) => sealedMessages(sealed, [first, last]).map(asStored).toArray(),
    };
  }
  const select = db.prepare<number[], StoredMessage>(
    `${SELECT_MESSAGES} WHERE m.id BETWEEN ? AND ? AND +day_id = ? ORDER BY m.id`,
  );
  return { ids: idsOfDay(db, dayId), between: (first, last) => select.all(first, last, dayId) };
}
