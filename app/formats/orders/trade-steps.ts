import { tradeIdOf } from '../../../engine/events.ts';
import { formatTime, type Nanos } from '../../runtime/time/instant.ts';
import type { CommandRecord, FileRecord, Origin, Recorded, RecordedRecord, RecordedTrade } from '../common/records.ts';
import type { Batches } from '../input/detected-file.ts';
import type { LogFiles } from './log-files.ts';
import { isWithin } from './window.ts';

/** A step that may have made trades. */
interface Cause {
  readonly seq: number;
  readonly time: Nanos | undefined;
  readonly id?: string;
  trades: number;
}

/**
 * Gives a step to what order logs record and no command of theirs explains: a trade whose incoming order is missing, a
 * break and a correction. It comes after the quotes are merged in, since a break names its trade by the step's number.
 */
export async function* withTradeSteps(batches: Batches, logs: LogFiles): Batches {
  const steps = new TradeSteps(logs);
  for await (const batch of batches) yield batch.flatMap((record) => steps.take(record));
}

class TradeSteps {
  readonly #logs: LogFiles;
  #seq = 0;
  #request: Cause | undefined;
  /** The latest command of each symbol that is no request, such as a quote. */
  readonly #moves = new Map<string, Cause>();
  /** Another kind of file holds orders, and any of them may be one that the logs lack. */
  #hasOtherOrders = false;
  readonly #amended = new Map<RecordedTrade, { readonly trade: RecordedTrade; readonly tradeId: string }>();

  constructor(logs: LogFiles) {
    this.#logs = logs;
  }

  take(record: FileRecord): FileRecord | FileRecord[] {
    if (record.kind === 'command') this.#count(record);
    if (record.kind !== 'recorded') return record;
    const { recorded } = record;
    if (recorded.type === 'amended') return this.#amend(record, recorded);
    if (recorded.type === 'trade' && recorded.logged) return this.#trade(record, recorded);
    // A log that begins in the middle of a day speaks of orders that it never entered.
    return this.#seq === 0 && this.#logs.has(record) ? [] : record;
  }

  #count(record: CommandRecord): void {
    const { command, time } = record;
    const seq = ++this.#seq;
    this.#hasOtherOrders ||= command.type === 'order' && !this.#logs.has(record);
    if ('symbol' in command && command.symbol && !('id' in command))
      this.#moves.set(command.symbol, { seq, time, trades: 0 });
    else if (command.type !== 'rmo')
      this.#request = { seq, time, id: 'id' in command ? command.id : undefined, trades: 0 };
  }

  #trade(record: RecordedRecord, reported: RecordedTrade): FileRecord[] {
    const trade = this.#hasOtherOrders ? { ...reported, logged: undefined } : reported;
    const { symbol, qty, price, logged, isAmended } = trade;
    const records: FileRecord[] = [{ ...record, recorded: trade }];
    if (logged?.isDisputed) return records;
    let cause = this.#causeOf(trade, record.time);
    // A missing order may also have moved a resting one onto the missing maker.
    const isUnexplained = logged?.maker.isMissing && !isCauseOf(cause, trade, record.time);
    if (!cause || isUnexplained || logged?.taker.isMissing) {
      cause = { seq: ++this.#seq, time: record.time, trades: 0 };
      records.unshift({ kind: 'market', ...originOf(record), change: { type: 'trade', symbol, qty, price } });
    }
    if (logged?.taker.isMissing || logged?.maker.isMissing) {
      const text =
        'a trade is with an order that the files do not hold. Such trades cannot be played again, and the audit holds them only against the quotes.';
      this.#logs.warn(record, text);
    }
    const tradeId = tradeIdOf(cause.seq, ++cause.trades);
    if (isAmended) this.#amended.set(reported, { trade, tradeId });
    return records;
  }

  /** A resting order also takes when a quote moves it, and is then reported at the quote's own time. */
  #causeOf({ symbol, taker }: RecordedTrade, time: Nanos | undefined): Cause | undefined {
    const [request, move] = [this.#request, this.#moves.get(symbol)];
    if (!request || !move || move.seq < request.seq) return request ?? move;
    return move.time !== time && request.id === taker ? request : move;
  }

  #amend(record: RecordedRecord, amendment: Extract<Recorded, { type: 'amended' }>): FileRecord[] {
    const known = this.#amended.get(amendment.trade);
    if (!known) return [];
    const { trade, tradeId } = known;
    const { symbol, logged } = trade;
    const origin = originOf(record);
    const told = { ...record, recorded: { ...amendment, trade, tradeId } };
    this.#seq++;
    if (amendment.corrected || logged?.taker.isMissing || logged?.maker.isMissing) {
      return [{ kind: 'market', ...origin, change: { type: 'none' } }, told];
    }
    const time = origin.time === undefined ? undefined : formatTime(origin.time);
    return [{ kind: 'command', ...origin, command: { type: 'break', time, symbol, tradeId }, presumed: true }, told];
  }
}

function isCauseOf(cause: Cause | undefined, { taker }: RecordedTrade, time: Nanos | undefined): boolean {
  return cause?.id === taker ? isWithin(60, cause.time, time) : cause?.time === time;
}

function originOf({ file, line, time }: Origin): Origin {
  return { file, line, time };
}
