import type { Db } from './database.ts';
import { type SealedDay, SealedDays } from './sealed-days.ts';
import { SealedJournal } from './sealed-journal.ts';
import { sealedMessages } from './sealed-messages.ts';

export type SealedTable = 'journal' | 'port_messages';

const PAGE = 2_000;

/** A sealed day's rows, exactly as SQLite held them but for a message's `owed`. `undefined` unless it is sealed. */
export function sealedRows(db: Db, table: SealedTable, dayId: number): Iterable<unknown[]> | undefined {
  const day = new SealedDays(db).get(dayId);
  return day && rowsOf(day, table);
}

export function* rowsOf(day: SealedDay, table: SealedTable): Generator<unknown[]> {
  if (table === 'port_messages') {
    for (const { portName: _, ...message } of sealedMessages(day)) yield Object.values(message);
    return;
  }
  const journal = new SealedJournal(day);
  for (let afterSeq = 0; afterSeq < (day.parts.at(-1)?.lastSeq ?? 0); afterSeq += PAGE) {
    for (const { seq, source, command, events } of journal.page(afterSeq, PAGE)) {
      yield [day.dayId, seq, source, JSON.stringify(command), JSON.stringify(events)];
    }
  }
}
