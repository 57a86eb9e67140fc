import { easternTime, formatTime, NANOS_PER_SECOND } from '../../runtime/time/instant.ts';
import { interleave } from '../common/interleave.ts';
import type { CommandRecord, FileRecord } from '../common/records.ts';
import type { Batches, OrderLog } from '../input/detected-file.ts';
import { Answers } from './answers.ts';
import { OrderFlow } from './flow.ts';
import { LogFiles } from './log-files.ts';
import { Trades } from './trades.ts';
import { VenueOrder } from './venue-order.ts';
import { dayOf } from './window.ts';

const LAST_SESSION_ENDS = 20n * 3_600n * NANOS_PER_SECOND;
const AMENDMENT_TAGS = /(?<!\d)(20=[12]|35=UCC|150=[GH])/;
const RECORDS_A_BATCH = 2_000;

/** The ExecIDs that breaks and corrections name. Knowing them first spares remembering every trade. */
export async function amendedExecIds(logs: readonly OrderLog[]): Promise<Set<string>> {
  const execIds = new Set<string>();
  for (const log of logs) {
    if (!(await log.mayMention(AMENDMENT_TAGS))) continue;
    for await (const batch of log.entries()) {
      for (const entry of batch) {
        const report = entry.kind === 'message' && entry.message?.type === 'report' ? entry.message : undefined;
        if (report?.execRefId && (report.kind === 'broken' || report.kind === 'corrected'))
          execIds.add(report.execRefId);
      }
    }
  }
  return execIds;
}

/** Reads order logs as one: the commands in the order that the venue took them, each followed by what it recorded. */
export async function* readOrderLogs(logs: readonly OrderLog[], amended: ReadonlySet<string>): Batches {
  const files = new LogFiles(logs.map(({ file }) => file));
  const answers = new Answers((entry) => files.count(entry, 'repeats'));
  const order = new VenueOrder();
  const trades = new Trades(files, amended);
  const flow = new OrderFlow(files, trades);
  function* release(isEnd: boolean): Generator<FileRecord[]> {
    for (const answered of answers.release(isEnd)) order.add(answered);
    for (const tied of order.release(isEnd)) flow.add(tied);
    const records = trades.release(isEnd);
    for (let at = 0; at < records.length; at += RECORDS_A_BATCH) yield records.slice(at, at + RECORDS_A_BATCH);
  }

  const streams = logs.map((log) => log.entries());
  for await (const batch of interleave(streams, (a, _, b) => (a.time ?? -1n) < (b.time ?? -1n))) {
    for (const entry of batch) answers.add(entry);
    yield* release(false);
  }
  yield* release(true);
}

/** No order outlasts its day. Where the logs go on to another day, the one before is closed. */
export async function* withCloses(batches: Batches): Batches {
  let last: FileRecord | undefined;
  let isOpen = false;
  for await (const batch of batches) {
    const records: FileRecord[] = [];
    for (const record of batch) {
      const [day = '', lastDay = ''] = [dayOf(record.time), dayOf(last?.time)];
      if (last && isOpen && day > lastDay) {
        records.push(closeAfter(last, lastDay));
        isOpen = false;
      }
      if (day && day >= lastDay) last = record;
      const type = record.kind === 'command' && record.command.type;
      if (type === 'order' || type === 'close') isOpen = type === 'order';
      records.push(record);
    }
    yield records;
  }
}

function closeAfter({ file, line, time: last = 0n }: FileRecord, day: string): CommandRecord {
  const end = easternTime(day, LAST_SESSION_ENDS);
  const time = last > end ? last : end;
  return { kind: 'command', file, line, time, command: { type: 'close', time: formatTime(time) }, presumed: true };
}
