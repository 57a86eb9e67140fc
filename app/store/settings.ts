import type { z } from 'zod';
import type { Db } from './database.ts';

/** A named JSON value of the data folder. Write it inside `venue.transact`, like any other record. */
export class Setting<Value> {
  readonly #db: Db;
  readonly #name: string;
  readonly #schema: z.ZodType<Value>;
  readonly #fallback: Value;

  constructor(db: Db, name: string, schema: z.ZodType<Value>, fallback: Value) {
    this.#db = db;
    this.#name = name;
    this.#schema = schema;
    this.#fallback = fallback;
  }

  get(): Value {
    const stored = this.#db.prepare<[string], string>('SELECT value FROM settings WHERE name = ?').pluck();
    const json = stored.get(this.#name);
    return json === undefined ? this.#fallback : this.#schema.parse(JSON.parse(json));
  }

  set(value: Value): void {
    this.#db.prepare('INSERT OR REPLACE INTO settings VALUES (?, ?)').run(this.#name, JSON.stringify(value));
  }
}
