import { Refusal } from '../../../runtime/refusal.ts';
import type { Db, Statement } from '../../../store/database.ts';

/** Fields that SQLite has no type for. */
type Encodings<Row> = { readonly [Field in keyof Row]?: 'json' | 'flag' };

/** A SQL table whose rows are plain objects: the field `receivedOn` is the column `received_on`. */
export class Table<Row extends { readonly id: number }> {
  readonly #db: Db;
  readonly #name: string;
  readonly #noun: string;
  readonly #encodings: Readonly<Record<string, 'json' | 'flag' | undefined>>;
  readonly #statements = new Map<string, Statement<unknown[], object>>();

  /** `noun` is what a person calls a row. */
  constructor(db: Db, name: string, noun: string, encodings: Encodings<Row> = {}) {
    this.#db = db;
    this.#name = name;
    this.#noun = noun;
    this.#encodings = encodings;
  }

  /** The rows whose fields equal these, oldest first. */
  all(where: Partial<Row> = {}): Row[] {
    const tests = columnsOf(where).map((column) => `${column} IS ?`);
    return this.#prepare(`SELECT * FROM ${this.#name} WHERE ${tests.join(' AND ') || 'true'} ORDER BY id`)
      .all(this.#encode(where))
      .map((row) => this.#decode(row));
  }

  last(where: Partial<Row>): Row | undefined {
    return this.all(where).at(-1);
  }

  get(id: number): Row {
    const row = this.last({ id } as Partial<Row>);
    if (!row) throw new Refusal(`There is no ${this.#noun} ${id}.`);
    return row;
  }

  insert(row: Omit<Row, 'id'>): Row {
    const columns = columnsOf(row);
    const sql = `INSERT INTO ${this.#name} (${columns}) VALUES (${columns.map(() => '?')})`;
    return this.get(Number(this.#prepare(sql).run(this.#encode(row)).lastInsertRowid));
  }

  update(id: number, changes: Partial<Row>): void {
    const assignments = columnsOf(changes).map((column) => `${column} = ?`);
    this.#prepare(`UPDATE ${this.#name} SET ${assignments} WHERE id = ?`).run(...this.#encode(changes), id);
  }

  remove(id: number): void {
    this.#prepare(`DELETE FROM ${this.#name} WHERE id = ?`).run(id);
  }

  #prepare(sql: string): Statement<unknown[], object> {
    const statement = this.#statements.get(sql) ?? this.#db.prepare<unknown[], object>(sql);
    this.#statements.set(sql, statement);
    return statement;
  }

  #encode(fields: object): unknown[] {
    return Object.entries(fields).map(([field, value]) => {
      const encoding = this.#encodings[field];
      if (encoding === 'json') return JSON.stringify(value);
      return encoding === 'flag' ? Number(value) : value;
    });
  }

  #decode(row: object): Row {
    const fields = Object.entries(row).map(([column, value]) => {
      const field = column.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
      const encoding = this.#encodings[field];
      if (encoding === 'json') return [field, JSON.parse(value)];
      return [field, encoding === 'flag' ? value === 1 : value];
    });
    return Object.fromEntries(fields);
  }
}

function columnsOf(fields: object): string[] {
  return Object.keys(fields).map((field) => field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`));
}
