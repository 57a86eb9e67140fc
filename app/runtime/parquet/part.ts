import type { Command } from '../../../engine/commands.ts';
import type { EngineEvent } from '../../../engine/events.ts';
import type { Nanos } from '../time/instant.ts';
import { RecordReader } from './shape.ts';
import type { TableFile } from './table.ts';
import { type RowGroup, type TableFolder, TableReader } from './table-reader.ts';

/** Consecutive commands and their events, as two files sorted by symbol. One part at a time is held in memory. */
export interface Part {
  readonly firstSeq: number;
  readonly lastSeq: number;
  /** The times of its first and last commands, as they spell them. */
  readonly from?: string;
  readonly to?: string;
  readonly commands: TableFile;
  readonly events: TableFile;
}

/** About a row group of commands. Those that belong to no one symbol come first, in groups with no `symbols`. */
export interface CommandGroupNote {
  readonly symbols?: readonly [first: string, last: string];
  /** The row group that holds their events, in the same order, if they have any. */
  readonly eventGroup?: number;
}

/** A row group of commands, with their events. Nothing is decoded until it is asked for. */
export class CommandGroup {
  readonly rows: RowGroup;
  readonly #openEvents: () => RowGroup;
  #commands: RecordReader | undefined;
  #events: RecordReader | undefined;
  #firstEvents: number[] | undefined;

  constructor(rows: RowGroup, openEvents: () => RowGroup) {
    this.rows = rows;
    this.#openEvents = openEvents;
  }

  seq(row: number): number {
    return this.rows.column<number>('seq')[row] as number;
  }

  time(row: number): Nanos | undefined {
    return this.rows.column<Nanos>('time')[row];
  }

  text(name: string, row: number): string | undefined {
    return this.rows.column<string>(name)[row];
  }

  command<Input = Command>(row: number): Input {
    this.#commands ??= new RecordReader(this.rows);
    return this.#commands.record(row);
  }

  events<Event = EngineEvent>(row: number): Event[] {
    this.#firstEvents ??= runningTotals(this.rows.column<number>('events'));
    const events: Event[] = [];
    for (let at = this.#firstEvents[row] as number; at < (this.#firstEvents[row + 1] as number); at++) {
      this.#events ??= new RecordReader(this.#openEvents());
      events.push(this.#events.record(at));
    }
    return events;
  }
}

function runningTotals(counts: readonly (number | undefined)[]): number[] {
  let total = 0;
  return [0, ...counts.map((count = 0) => (total += count))];
}

/** One command's place in a part. */
export type PartRow = readonly [group: CommandGroup, row: number];

export class PartReader {
  readonly part: Part;
  readonly #folder: TableFolder;
  readonly #commands: TableReader<CommandGroupNote>;
  #events: TableReader | undefined;
  readonly #groups: CommandGroup[] = [];
  #bySeq: { readonly groups: Uint16Array; readonly rows: Uint16Array } | undefined;

  constructor(folder: TableFolder, part: Part) {
    this.part = part;
    this.#folder = folder;
    this.#commands = new TableReader(folder, part.commands);
  }

  groups(): CommandGroup[] {
    return this.#commands.groups.map((_, at) => this.#group(at));
  }

  at(seq: number): PartRow {
    this.#bySeq ??= this.#sortBySeq();
    const place = seq - this.part.firstSeq;
    return [this.#group(this.#bySeq.groups[place] as number), this.#bySeq.rows[place] as number];
  }

  /** The commands of these symbols and of no one symbol, in order. Other symbols' row groups are not read. */
  ofSymbols(symbols: readonly string[]): PartRow[] {
    const found: PartRow[] = [];
    for (const [at, { note }] of this.#commands.groups.entries()) {
      const range = note.symbols;
      if (range && !symbols.some((symbol) => range[0] <= symbol && symbol <= range[1])) continue;
      const group = this.#group(at);
      const cells = group.rows.column<string>('symbol');
      for (let row = 0; row < group.rows.count; row++) {
        if (!range || symbols.includes(cells[row] as string)) found.push([group, row]);
      }
    }
    return found.sort(([a, aRow], [b, bRow]) => a.seq(aRow) - b.seq(bRow));
  }

  #group(at: number): CommandGroup {
    this.#groups[at] ??= new CommandGroup(this.#commands.group(at), () => {
      this.#events ??= new TableReader(this.#folder, this.part.events);
      return this.#events.group(this.#commands.groups[at]?.note.eventGroup as number);
    });
    return this.#groups[at];
  }

  #sortBySeq(): { groups: Uint16Array; rows: Uint16Array } {
    const { firstSeq, lastSeq } = this.part;
    const [groups, rows] = [new Uint16Array(lastSeq - firstSeq + 1), new Uint16Array(lastSeq - firstSeq + 1)];
    for (const [at, group] of this.groups().entries()) {
      group.rows.column<number>('seq').forEach((seq = 0, row) => {
        groups[seq - firstSeq] = at;
        rows[seq - firstSeq] = row;
      });
    }
    return { groups, rows };
  }
}
