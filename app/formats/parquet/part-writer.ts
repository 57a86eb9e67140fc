import type { CommandGroupNote, Part } from '../../runtime/parquet/part.ts';
import { isStorable, writeRecord } from '../../runtime/parquet/shape.ts';
import { Rows, TableWriter } from '../../runtime/parquet/table-writer.ts';
import type { Nanos } from '../../runtime/time/instant.ts';
import { COMMAND_COLUMNS, COMMAND_FIELD_COLUMNS, EVENT_COLUMNS, EVENT_FIELD_COLUMNS } from './columns.ts';

/** Bounds the memory of writing and of reading, whatever the size of the day. */
export const PART_COMMANDS = 131_072;
/** The least that is read for one symbol. Smaller groups would cost more in headers than they save. */
export const GROUP_ROWS = 4_096;

/** A command with its events. */
export interface PartEntry {
  readonly seq: number;
  /** Its own time, or else that of the command before. */
  readonly time: Nanos | undefined;
  /** The journal's sender, or the file. */
  readonly source: string;
  readonly line?: number;
  /** `command` is then a change that a feed or a log reports. */
  readonly isMarketData?: true;
  /** What its reader noted about it, such as that it was presumed, as JSON. */
  readonly notes?: string;
  readonly command: { readonly type: string; readonly time?: string; readonly symbol?: string; readonly id?: string };
  readonly events: readonly { readonly type: string; readonly symbol?: string }[];
  /** What follows it in the files and is no command, as JSON. */
  readonly records?: string;
}

const COMMAND_FIELDS = new Map(Object.entries(COMMAND_FIELD_COLUMNS));
const EVENT_FIELDS = new Map(Object.entries(EVENT_FIELD_COLUMNS));

/** The one symbol that a command concerns. A cancel or replace names none, so its first event tells. */
export function symbolOf({ command, events }: Pick<PartEntry, 'command' | 'events'>): string | undefined {
  const symbol = command.symbol ?? (command.id === undefined ? undefined : events[0]?.symbol);
  return symbol?.isWellFormed() ? symbol : undefined;
}

export function partName(number: number): string {
  return `${String(number).padStart(5, '0')}.parquet`;
}

/** Writes consecutive entries as a part. `nameOf` gives each of its two files a name in `folder`. */
export function writePart(
  folder: string,
  nameOf: (table: 'commands' | 'events') => string,
  run: number,
  entries: readonly PartEntry[],
): Part {
  const commands = new TableWriter<CommandGroupNote>(COMMAND_COLUMNS);
  const events = new TableWriter(EVENT_COLUMNS);
  for (const group of groupsBySymbol(entries)) {
    const [commandRows, eventRows] = [new Rows(), new Rows()];
    for (const entry of group) addEntry(commandRows, eventRows, run, entry);
    const [first, last] = [group[0], group.at(-1)].map((entry) => symbolOf(entry as PartEntry));
    commands.addGroup(commandRows, {
      symbols: first === undefined ? undefined : [first, last as string],
      eventGroup: eventRows.count > 0 ? events.groupCount : undefined,
    });
    if (eventRows.count > 0) events.addGroup(eventRows, null);
  }
  const [from, to] = [entries[0], entries.at(-1)].map((entry) => entry?.command.time);
  return {
    firstSeq: entries[0]?.seq as number,
    lastSeq: entries.at(-1)?.seq as number,
    from,
    to,
    commands: commands.save(folder, nameOf('commands')),
    events: events.save(folder, nameOf('events')),
  };
}

function* groupsBySymbol(entries: readonly PartEntry[]): Generator<PartEntry[]> {
  const bySymbol = Map.groupBy(entries, symbolOf);
  const shared = bySymbol.get(undefined) ?? [];
  bySymbol.delete(undefined);
  const sorted = [...bySymbol.keys()].sort().flatMap((symbol) => bySymbol.get(symbol) ?? []);
  for (const list of [shared, sorted]) {
    for (let at = 0; at < list.length; at += GROUP_ROWS) yield list.slice(at, at + GROUP_ROWS);
  }
}

function addEntry(commands: Rows, events: Rows, run: number, entry: PartEntry): void {
  const time = isStorable(entry.time) ? entry.time : undefined;
  commands.add();
  commands.set('run', run);
  commands.set('seq', entry.seq);
  commands.set('time', time);
  commands.set('symbol', symbolOf(entry));
  commands.set('source', entry.source);
  commands.set('line', entry.line);
  commands.set('events', entry.events.length);
  commands.set('isMarketData', entry.isMarketData);
  commands.set('notes', entry.notes);
  commands.set('records', entry.records);
  writeRecord(commands, COMMAND_FIELDS, entry.command);
  for (const [at, event] of entry.events.entries()) {
    events.add();
    events.set('run', run);
    events.set('place', at + 1);
    events.set('time', time);
    writeRecord(events, EVENT_FIELDS, event);
  }
}
