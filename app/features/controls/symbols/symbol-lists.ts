import type { SymbolCommand } from '../../../../engine/commands.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import { openingCommandOf } from '../../../store/opening-commands.ts';
import { Backlog } from '../../../venue/backlog.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { Transaction } from '../../../venue/venue.ts';
import { differences, type Listing, listingOf, type PendingList, pendingCommands, pendingLists } from './listings.ts';

const SOURCE = 'symbol-list';

export interface NewList extends Omit<PendingList, 'id'> {
  /** A JSON array of `symbol` commands. */
  readonly commands: string;
}

/** Keeps imported lists until their effective day, and then turns them into `symbol` commands. */
export class SymbolLists {
  readonly #context: HostContext;
  readonly #unapplied: Backlog;
  /** What is due and not yet applied, and the lists that it came from. */
  #due = new Map<string, SymbolCommand>();
  #dueLists: number[] = [];
  /** The day for which `#due` was read. */
  #dayId: number | undefined;

  constructor(context: HostContext) {
    const { venue } = context;
    this.#context = context;
    venue.onBeforeCommand(() => this.catchUp());
    this.#unapplied = new Backlog(
      venue,
      (symbol, transaction) => this.#apply(symbol, transaction),
      (transaction) => this.#finish(transaction),
    );
    venue.onRollback(() => {
      this.#dayId = undefined;
    });
  }

  get isDue(): boolean {
    return this.#dayId !== this.#context.venue.day.id;
  }

  catchUp(): void {
    if (!this.isDue) return;
    const { db, venue } = this.#context;
    const { id, day, venue: name } = venue.day;
    this.#dayId = id;
    this.#dueLists = pendingLists(db, name).flatMap((list) => (list.effectiveDay <= day ? list.id : []));
    this.#due = pendingCommands(db, name, day);
    this.#unapplied.clear();
    this.#unapplied.add(this.#due.keys());
  }

  add(list: NewList, detail: Readonly<Record<string, unknown>>): void {
    const { db, venue, audit } = this.#context;
    db.prepare(
      'INSERT INTO pending_symbol_lists VALUES (NULL, @venue, @effectiveDay, @file, @importedBy, @symbols, @commands)',
    ).run({ ...list, venue: venue.day.venue });
    audit.record({
      actor: list.importedBy,
      action: 'symbol-list.imported',
      subject: `venue:${venue.day.venue}`,
      detail: { file: list.file, effectiveDay: list.effectiveDay, ...detail },
    });
    this.#dayId = undefined;
  }

  listNow({ submit }: Transaction, listing: Listing, actor: string): void {
    const { symbol, ...detail } = listing;
    const [first] = submit({ type: 'symbol', ...listing }, `operator:${actor}`).events;
    if (first?.type === 'rejected') throw new Refusal(first.text);
    this.#context.audit.record({ actor, action: 'symbol.listed', subject: `symbol:${symbol}`, detail });
  }

  withdraw(id: number, actor: string): void {
    const { db, venue, audit } = this.#context;
    const list = pendingLists(db, venue.day.venue).find((each) => each.id === id);
    if (!list || list.effectiveDay <= venue.day.day) {
      throw new Refusal('That list has taken effect, or has been withdrawn already.');
    }
    db.prepare('DELETE FROM pending_symbol_lists WHERE id = ?').run(id);
    const detail = { file: list.file, effectiveDay: list.effectiveDay };
    audit.record({ actor, action: 'symbol-list.withdrawn', subject: `venue:${venue.day.venue}`, detail });
  }

  #apply(symbol: string, transaction: Transaction): number {
    const command = this.#due.get(symbol);
    if (!command) return 0;
    const { db, venue } = this.#context;
    const standing = openingCommandOf(db, venue.day.venue, symbol);
    if (standing && differences(listingOf(standing), command).length === 0) return 0;
    return transaction.submit(command, SOURCE).events.length;
  }

  #finish({ afterCommit }: Transaction): void {
    const { db, changes } = this.#context;
    for (const id of this.#dueLists.splice(0)) db.prepare('DELETE FROM pending_symbol_lists WHERE id = ?').run(id);
    this.#due.clear();
    afterCommit(() => changes.announce('controls'));
  }
}
