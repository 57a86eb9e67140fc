import type { Operator } from '../runtime/roles.ts';
import type { Db, Statement } from './database.ts';

interface Row {
  readonly username: string;
  readonly name: string;
  readonly roles: string;
  readonly enabled: number;
}

const SELECT = 'SELECT username, name, roles, enabled FROM operators';

/** The people who may sign in. */
export class Operators {
  readonly #db: Db;
  /** Prepared once, since every call of the API runs it. */
  readonly #find: Statement;

  constructor(db: Db) {
    this.#db = db;
    this.#find = db.prepare(`${SELECT} WHERE username = ?`);
  }

  list(): Operator[] {
    return this.#db.prepare<[], Row>(`${SELECT} ORDER BY username`).all().map(fromRow);
  }

  find(username: string): Operator | undefined {
    const row = this.#find.get(username) as Row | undefined;
    return row && fromRow(row);
  }

  administrators(): Operator[] {
    return this.list().filter(({ enabled, roles }) => enabled && roles.includes('administrator'));
  }

  isEmpty(): boolean {
    return this.#db.prepare('SELECT 1 FROM operators').get() === undefined;
  }

  passphraseHashOf(username: string): string | undefined {
    const select = this.#db.prepare<[string], string>('SELECT passphrase_hash FROM operators WHERE username = ?');
    return select.pluck().get(username);
  }

  add({ username, name, roles }: Omit<Operator, 'enabled'>, passphraseHash: string): void {
    this.#db
      .prepare('INSERT INTO operators (username, name, roles, passphrase_hash) VALUES (?, ?, ?, ?)')
      .run(username, name, JSON.stringify(roles), passphraseHash);
  }

  update({ username, name, roles, enabled }: Operator): void {
    this.#db
      .prepare('UPDATE operators SET name = ?, roles = ?, enabled = ? WHERE username = ?')
      .run(name, JSON.stringify(roles), Number(enabled), username);
  }

  setPassphraseHash(username: string, passphraseHash: string): void {
    this.#db.prepare('UPDATE operators SET passphrase_hash = ? WHERE username = ?').run(passphraseHash, username);
  }
}

function fromRow(row: Row): Operator {
  return { ...row, roles: JSON.parse(row.roles), enabled: row.enabled === 1 };
}
