import type { Part } from '../runtime/parquet/part.ts';
import type { TableFile } from '../runtime/parquet/table.ts';
import type { TableFolder } from '../runtime/parquet/table-reader.ts';
import { Refusal } from '../runtime/refusal.ts';
import type { Day } from '../runtime/time/instant.ts';
import type { Db, Statement } from './database.ts';
import { isPacked, keptChunks, keptFilePath } from './kept-files.ts';

/** Consecutive port messages, in one file. */
export interface MessagePart {
  readonly firstId: number;
  readonly lastId: number;
  readonly count: number;
  readonly file: TableFile;
}

/** Files are named relative to the data folder. */
export interface SealedContents {
  readonly parts: readonly Part[];
  readonly messageParts: readonly MessagePart[];
  /** Symbols that cannot be played without the others. */
  readonly tiedSymbols: readonly string[];
}

export interface SealedDay extends SealedContents {
  readonly dayId: number;
  readonly folder: TableFolder;
}

export function filesOf({ parts, messageParts }: SealedContents): TableFile[] {
  return [...parts.flatMap(({ commands, events }) => [commands, events]), ...messageParts.map(({ file }) => file)];
}

function fileRefusal(day: Day, path: string, fault: string): Refusal {
  return new Refusal(
    `${day} is sealed, and its file ${path} ${fault}. Connect the disk that holds it, or restore it from a backup.`,
  );
}

/** The list of days that have left the database for Parquet files. */
export class SealedDays {
  readonly #db: Db;
  /** Undefined in a database of an earlier format that is only being read. */
  readonly #commands: Statement<[number], number> | undefined;

  constructor(db: Db) {
    this.#db = db;
    if (db.prepare("SELECT 1 FROM sqlite_schema WHERE name = 'sealed_days'").get()) {
      this.#commands = db.prepare<[number], number>('SELECT commands FROM sealed_days WHERE day_id = ?').pluck();
    }
  }

  /** `undefined` unless the day is sealed. */
  commandsOf(dayId: number): number | undefined {
    return this.#commands?.get(dayId);
  }

  has(dayId: number): boolean {
    return this.commandsOf(dayId) !== undefined;
  }

  get(dayId: number): SealedDay | undefined {
    if (!this.has(dayId)) return undefined;
    const db = this.#db;
    const { day = `Day ${dayId}`, contents } = db
      .prepare('SELECT day, contents FROM sealed_days LEFT JOIN trading_days ON id = day_id WHERE day_id = ?')
      .get(dayId) as { day?: Day; contents: string };
    const folder: TableFolder = {
      pathOf: (name) => keptFilePath(db, name),
      unpack: isPacked(db)
        ? ({ name, sha256 }) => Buffer.concat([...keptChunks(db, { path: name, sha256 })])
        : undefined,
      refusal: (path, fault) => fileRefusal(day, path, fault),
    };
    return { ...(JSON.parse(contents) as SealedContents), dayId, folder };
  }

  withMessage(id: number): number | undefined {
    const dayId = 'SELECT day_id FROM sealed_days WHERE ? BETWEEN first_message AND last_message';
    return this.#db.prepare<[number], number>(dayId).pluck().get(id);
  }

  /** From the commit of this on, readers use the files, and the day's rows may be deleted. */
  add(dayId: number, { parts, messageParts, tiedSymbols }: SealedContents): void {
    const contents = { parts, messageParts, tiedSymbols };
    this.#db.prepare('INSERT INTO sealed_days VALUES (?, ?, ?, ?, ?, ?, ?)').run(
      dayId,
      parts.at(-1)?.lastSeq ?? 0,
      messageParts.reduce((sum, { count }) => sum + count, 0),
      messageParts[0]?.firstId ?? null,
      messageParts.at(-1)?.lastId ?? null,
      filesOf(contents).reduce((sum, { size }) => sum + size, 0),
      JSON.stringify(contents),
    );
  }
}
