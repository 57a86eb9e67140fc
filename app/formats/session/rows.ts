import type { Command } from '../../../engine/commands.ts';
import { COMMAND_TYPES } from '../../protocol/command-fields.ts';
import { formatTime, type Nanos, USUAL_TIME } from '../../runtime/time/instant.ts';
import type { Row } from '../cells/row.ts';
import type { FileRecord } from '../common/records.ts';
import type { Batches } from '../input/detected-file.ts';
import { type InputFile, quoted } from '../input/file.ts';
import { readRows } from '../tables/rows.ts';
import type { Table } from '../tables/table.ts';
import { checkNames } from './columns.ts';
import { EVENT_TYPES, isEventType, readEvent } from './events.ts';
import { fieldsOf } from './fields.ts';

const EVENT_WORDS = Object.fromEntries(EVENT_TYPES.map((type) => [type, type]));
/** What says which order a line is about, and so is harmless where its command has no use for it. */
const DESCRIPTIVE = new Set(['type', 'time', 'date', 'seq', 'id', 'member', 'symbol', 'suffix', 'side']);

/** The same for all spellings of one member. */
export function memberKey(spelling: string): string {
  return spelling.normalize('NFKC').toUpperCase();
}

/** Turns the rows of one session file into records. */
export class SessionRows {
  /** Of the latest line that had one. */
  time: Nanos | undefined;
  readonly #file: InputFile;
  readonly #members = new Map<string, string>();
  readonly #spellings = new Map<string, string>();

  constructor(file: InputFile) {
    this.#file = file;
  }

  read(row: Row, batch: FileRecord[], impliedType?: Command['type']): void {
    const type = impliedType ?? row.choice<string>('type', COMMAND_TYPES, EVENT_WORDS) ?? row.missing('type');
    const own = row.time('time') ?? row.time('date');
    this.time = own ?? this.time;
    const origin = { file: this.#file.name, line: row.line, time: this.time };
    if (isEventType(type)) {
      const recorded = readEvent(type, row);
      if (recorded) batch.push({ kind: 'recorded', ...origin, recorded, seq: row.integer('seq') });
    } else batch.push({ kind: 'command', ...origin, command: this.#command(type as Command['type'], row, own) });
  }

  /** `retl` and `RETL` are one member, under the spelling that came first. */
  member(spelling: string, line: number): string {
    const known = this.#spellings.get(spelling);
    if (known !== undefined) return known;
    const key = memberKey(spelling);
    const member = this.#members.get(key) ?? spelling;
    if (member !== spelling) this.#file.warn(line, `the member ${quoted(spelling)} is read as ${quoted(member)}.`);
    this.#members.set(key, member);
    this.#spellings.set(spelling, member);
    return member;
  }

  #command(type: Command['type'], row: Row, time: Nanos | undefined): Command {
    const fields = fieldsOf(type);
    const command: Record<string, unknown> = { type };
    if (time !== undefined) {
      const written = row.text('time') ?? '';
      command.time = USUAL_TIME.test(written) ? written : formatTime(time);
    }
    for (const key of row.keys()) {
      const value = Object.hasOwn(fields, key) ? fields[key]?.read(row, key) : this.#passOver(type, row, key);
      if (value !== undefined) command[key] = key === 'member' ? this.member(value as string, row.line) : value;
    }
    for (const key in fields) if (fields[key]?.required && !(key in command)) row.refuse(`this ${type} has no ${key}.`);
    return command as unknown as Command;
  }

  #passOver(type: string, row: Row, key: string): undefined {
    // Without its filter, a mass cancel would reach orders that were meant to stay.
    if (type === 'cancel-all' && (key === 'id' || key === 'side')) {
      row.refuse(`a cancel-all has no ${key}. It chooses orders by member, symbol and ids.`);
    }
    if (!DESCRIPTIVE.has(key)) row.warn(`${key} means nothing to ${type} commands, and is passed over.`);
    return undefined;
  }
}

export function holdsOnlyEvents({ grid, start, columns }: Table): boolean {
  const types = grid.preview.slice(start).flatMap((cells) => cells[columns.get('type') ?? -1] || []);
  return types.length > 0 && types.every(isEventType);
}

export function readSessionTable(table: Table): Batches {
  const { file, start, header = [], columns } = table;
  if (!holdsOnlyEvents(table)) checkNames(file, start, header, columns);
  const rows = new SessionRows(file);
  return readRows(table, (row, batch: FileRecord[]) => rows.read(row, batch));
}
