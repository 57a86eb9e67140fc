import { Refusal } from '../../../runtime/refusal.ts';
import type { Operator } from '../../../runtime/roles.ts';
import { formatTime } from '../../../runtime/time/instant.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { Evidence } from './evidence.ts';
import type { Incident, Note, Spot } from './vocabulary.ts';

export type IncidentRow = Omit<Incident, 'notes' | 'bookmarks'> & { readonly evidence: Evidence };

type Details = Pick<Incident, 'title' | 'owner' | 'state'>;

/** The incidents on record. Each change belongs inside a transaction, and enters the audit trail with it. */
export class Incidents {
  readonly #context: HostContext;

  constructor(context: HostContext) {
    this.#context = context;
  }

  /** Newest first. */
  list(): IncidentRow[] {
    return this.#select('ORDER BY id DESC');
  }

  get(id: number): Incident & IncidentRow {
    const { db } = this.#context;
    const [row] = this.#select('WHERE id = ?', id);
    if (!row) throw new Refusal(`There is no incident ${id}.`);
    const notes = db.prepare<[number], Note>(
      'SELECT id, author, written_at AS writtenAt, text FROM incident_notes WHERE incident_id = ? ORDER BY id',
    );
    const bookmarks = db.prepare<[number], { id: number; label: string; spot: string }>(
      'SELECT id, label, spot FROM incident_bookmarks WHERE incident_id = ? ORDER BY id',
    );
    return {
      ...row,
      notes: notes.all(id),
      bookmarks: bookmarks.all(id).map(({ spot, ...rest }) => ({ ...rest, ...JSON.parse(spot) })),
    };
  }

  open(caller: Operator, title: string, evidence: Evidence): number {
    const { db, clock } = this.#context;
    const insert = db.prepare("INSERT INTO incidents VALUES (NULL, ?, ?, 'open', ?, ?)");
    const id = Number(
      insert.run(title, caller.username, formatTime(clock()), JSON.stringify(evidence)).lastInsertRowid,
    );
    this.record(caller, id, 'opened', { title, evidence });
    return id;
  }

  update(caller: Operator, id: number, { title, owner, state }: Details): void {
    const { db, operators } = this.#context;
    const before = this.get(id);
    if (owner !== before.owner && !operators.find(owner)?.enabled)
      throw new Refusal(`There is no operator "${owner}".`);
    const changed = Object.entries({ title, owner, state }).filter(
      ([key, value]) => before[key as keyof Details] !== value,
    );
    if (changed.length === 0) return;
    db.prepare('UPDATE incidents SET title = ?, owner = ?, state = ? WHERE id = ?').run(title, owner, state, id);
    this.record(caller, id, 'changed', Object.fromEntries(changed));
  }

  addNote(caller: Operator, id: number, text: string): void {
    const { db, clock } = this.#context;
    this.#assertNotClosed(id);
    db.prepare('INSERT INTO incident_notes VALUES (NULL, ?, ?, ?, ?)').run(
      id,
      caller.username,
      formatTime(clock()),
      text,
    );
    this.record(caller, id, 'noted', { text });
  }

  /** The same moment under the same label is kept once. */
  addBookmark(caller: Operator, id: number, label: string, spot: Spot): void {
    this.#assertNotClosed(id);
    const { changes } = this.#context.db
      .prepare(
        `INSERT INTO incident_bookmarks SELECT NULL, @id, @label, @spot
         WHERE NOT EXISTS (SELECT 1 FROM incident_bookmarks WHERE incident_id = @id AND label = @label AND spot = @spot)`,
      )
      .run({ id, label, spot: JSON.stringify(spot) });
    if (changes > 0) this.record(caller, id, 'bookmarked', { label, ...spot });
  }

  removeBookmark(caller: Operator, id: number, bookmarkId: number): void {
    this.#assertNotClosed(id);
    const bookmark = this.get(id).bookmarks.find((each) => each.id === bookmarkId);
    if (!bookmark) throw new Refusal('That bookmark has already been removed.');
    this.#context.db.prepare('DELETE FROM incident_bookmarks WHERE id = ?').run(bookmarkId);
    this.record(caller, id, 'bookmark-removed', { ...bookmark });
  }

  record({ username }: Operator, id: number, action: string, detail: Readonly<Record<string, unknown>>): void {
    this.#context.audit.record({ actor: username, action: `incident.${action}`, subject: `incident:${id}`, detail });
  }

  #assertNotClosed(id: number): void {
    if (this.get(id).state === 'closed') throw new Refusal(`Incident ${id} is closed. Set its state to Open first.`);
  }

  #select(clause: string, ...values: number[]): IncidentRow[] {
    return this.#context.db
      .prepare<number[], Omit<IncidentRow, 'evidence'> & { evidence: string }>(
        `SELECT id, title, owner, state, opened_at AS openedAt, evidence FROM incidents ${clause}`,
      )
      .all(...values)
      .map((row) => ({ ...row, evidence: JSON.parse(row.evidence) }));
  }
}
