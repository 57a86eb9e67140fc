import { RULEBOOKS, type RulebookName } from '../../engine/rulebooks.ts';
import { isOrderLog, UNKNOWN_DAY } from '../formats/common/options.ts';
import type { CommandRecord, MarketRecord } from '../formats/common/records.ts';
import type { Input } from '../formats/open.ts';
import type { RunWriter } from '../formats/parquet/export-writer.ts';
import type { Run } from '../formats/parquet/manifest.ts';
import { type OtherRecord, otherRecordsText } from '../formats/parquet/other-records.ts';
import { Refusal } from '../runtime/refusal.ts';
import { type Day, parseTime } from '../runtime/time/instant.ts';
import type { Journal, TradingDay } from '../store/journal.ts';
import { Numbering } from './core/numbering.ts';
import { Player } from './core/player.ts';
import type { Step } from './core/step.ts';

/** Plays files on one engine. Their gaps and what a venue recorded are kept too, so that an audit finds the same. */
export async function exportFiles(
  writer: RunWriter,
  input: Input,
  rulebook: RulebookName,
  undated: Day = UNKNOWN_DAY,
): Promise<Run> {
  const numbering = new Numbering(undated);
  const player = new Player(input.mode, RULEBOOKS[rulebook]);
  let leading: string | undefined;
  let held: { readonly step: Step; readonly notes: string | undefined } | undefined;
  let following: OtherRecord[] = [];
  const writeHeld = (): void => {
    const records = otherRecordsText(following);
    following = [];
    if (held) {
      const { day, seq, time, file: source, line, input: command, events } = held.step;
      const isMarketData = held.step.command ? undefined : true;
      writer.add(day, { seq, time, source, line, isMarketData, notes: held.notes, command, events, records });
    } else leading = records;
  };
  for await (const records of input.batches()) {
    const steps = numbering.take(records).steps.values();
    for (const record of records) {
      if (record.kind === 'gap' || record.kind === 'recorded') following.push(record);
      else {
        writeHeld();
        held = { step: steps.next().value as Step, notes: notesOn(record) };
        player.play(held.step);
      }
    }
  }
  writeHeld();
  return writer.finish({
    rulebook,
    readAs: readAs(input),
    isJournal: false,
    counts: input.counts(),
    unquoted: input.unquoted(),
    doubts: input.doubts(),
    records: leading,
  });
}

function readAs({ mode, sources }: Input): Run['readAs'] {
  if (mode === 'market-data') return 'export-market-data';
  return sources.some(({ format }) => isOrderLog(format)) ? 'export-logs' : 'export';
}

const IN_COLUMNS: ReadonlySet<string> = new Set(['kind', 'file', 'line', 'time', 'command', 'change']);

function notesOn(record: CommandRecord | MarketRecord): string | undefined {
  const notes = Object.entries(record).filter(([key, value]) => value !== undefined && !IN_COLUMNS.has(key));
  return notes.length > 0 ? JSON.stringify(Object.fromEntries(notes)) : undefined;
}

/** Writes a day as it was recorded, and a running one as far as it had come at the start. */
export function exportDay(writer: RunWriter, journal: Journal, { id, day, rulebook }: TradingDay): Run {
  const lastSeq = journal.lastSeq(id);
  let written = 0;
  for (const entry of journal.entries(id).take(lastSeq)) {
    if (entry.seq !== written + 1) break;
    writer.add(day, { ...entry, time: parseTime(entry.command.time) });
    written++;
  }
  if (written < lastSeq)
    throw new Refusal(`The journal of ${day} lacks command ${written + 1}. Run "rpi-console verify".`);
  return writer.finish({ rulebook, readAs: 'export', isJournal: true, counts: {} });
}
