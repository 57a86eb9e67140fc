import type { Day } from '../../../runtime/time/instant.ts';
import type { Db } from '../../../store/database.ts';
import { Sums } from './sums.ts';

/** Stands for every symbol or every member. Neither is ever empty. */
export const ALL = '';

export const TALLIES_SCHEMA = `CREATE TABLE tallies (
  session INTEGER, day TEXT, symbol TEXT, member TEXT, sums TEXT NOT NULL,
  PRIMARY KEY (session, day, symbol, member)
) STRICT, WITHOUT ROWID`;

/** A day's sums by symbol and member. They are stored rolled up as well, so any filter reads one row a day. */
export class Tallies {
  readonly #bySymbol = new Map<string, Map<string, Sums>>();

  of(symbol: string, member: string): Sums {
    let byMember = this.#bySymbol.get(symbol);
    if (!byMember) {
      byMember = new Map();
      this.#bySymbol.set(symbol, byMember);
    }
    let sums = byMember.get(member);
    if (!sums) {
      sums = new Sums();
      byMember.set(member, sums);
    }
    return sums;
  }

  /** Adds to what is stored, and starts again from nothing. */
  write(db: Db, session: number, day: Day): void {
    for (const [symbol, byMember] of [...this.#bySymbol]) {
      for (const [member, sums] of [...byMember]) {
        if (member === ALL) continue;
        this.of(symbol, ALL).include(sums);
        this.of(ALL, member).include(sums);
      }
      this.of(ALL, ALL).include(this.of(symbol, ALL));
    }
    db.function('add_sums', (a, b) => String(Sums.parse(a as string).include(Sums.parse(b as string))));
    const add = db.prepare(
      'INSERT INTO tallies VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET sums = add_sums(sums, excluded.sums)',
    );
    for (const [symbol, byMember] of this.#bySymbol) {
      for (const [member, sums] of byMember) add.run(session, day, symbol, member, String(sums));
    }
    this.#bySymbol.clear();
  }
}
