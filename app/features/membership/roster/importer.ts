import { z } from 'zod';
import { messageOf, Refusal } from '../../../runtime/refusal.ts';
import type { Operator } from '../../../runtime/roles.ts';
import { Setting } from '../../../store/settings.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { Transaction } from '../../../venue/venue.ts';
import type { MembershipStore, WriteScope } from '../records/store.ts';
import { carryOver, objectionToCarryOver } from '../rules/carry-over.ts';
import { addMember, updateMember } from '../rules/members.ts';
import type { ImportPlan, PlannedRow } from './plan.ts';

/** Rows in one commit. Matching goes on between commits. */
const SLICE = 50;
const BANNER = 'member-import';

/** An import that version 1.0 left unfinished has no statuses. */
type Change = Pick<PlannedRow, 'effect' | 'profile'> & Partial<Pick<PlannedRow, 'statuses'>>;

interface AcceptedImport {
  readonly caller: Operator;
  readonly changes: readonly Change[];
  readonly summary: { readonly file: string; readonly rows: number; readonly members: number };
}

/**
 * Imports a list of members in slices. The whole list is stored first, in one commit, so an import is either refused
 * whole or finished, if need be at the next start. Until then nothing else may change a member.
 */
export class RosterImporter {
  readonly #context: HostContext;
  readonly #store: MembershipStore;
  readonly #accepted: Setting<AcceptedImport | null>;
  /** How many of the accepted changes are made, or null when no import is unfinished. */
  readonly #done: Setting<number | null>;
  #isRunning = false;

  constructor(context: HostContext, store: MembershipStore) {
    this.#context = context;
    this.#store = store;
    this.#accepted = new Setting(context.db, 'member-import', z.custom<AcceptedImport | null>(), null);
    this.#done = new Setting(context.db, 'member-import-done', z.int().nullable(), null);
  }

  assertIdle(): void {
    if (this.#isRunning) throw new Refusal('A list of members is being imported. Try again in a moment.');
    if (this.#done.get() !== null)
      throw new Refusal('A member import is unfinished. Restart the console to finish it.');
  }

  /** Resolves to the number of members added or changed. `fingerprint` is that of the preview the operator saw. */
  async run(caller: Operator, file: string, fingerprint: string, makePlan: () => Promise<ImportPlan>): Promise<number> {
    const { venue } = this.#context;
    this.assertIdle();
    this.#isRunning = true;
    try {
      // The plan is made on another connection, which sees only what is committed.
      await venue.transact(() => undefined);
      const accepted = accept(await makePlan(), caller, file, fingerprint);
      await venue.transact(() => {
        this.#accepted.set(accepted);
        this.#done.set(0);
      });
      await this.#apply(accepted, 0);
      return accepted.summary.members;
    } finally {
      this.#isRunning = false;
    }
  }

  /** Finishes an import that was interrupted. A failure shows as a banner, and does not stop the console starting. */
  async resume(): Promise<void> {
    const accepted = this.#accepted.get();
    if (accepted) await this.#apply(accepted, this.#done.get() ?? 0).catch(() => undefined);
  }

  async #apply(accepted: AcceptedImport, from: number): Promise<void> {
    const { venue, banners } = this.#context;
    try {
      for (let at = from; at <= accepted.changes.length; at += SLICE) {
        await venue.transact((transaction) => this.#applySlice(accepted, at, transaction));
      }
    } catch (error) {
      const text = `The import of ${accepted.summary.file} stopped, and will finish at the next start. ${messageOf(error)}`;
      banners.raise({ key: BANNER, tone: 'warning', text });
      throw new Refusal(text);
    }
  }

  #applySlice({ caller, changes, summary }: AcceptedImport, at: number, transaction: Transaction): void {
    const scope = this.#store.writeAs(caller);
    const end = at + SLICE;
    for (const change of changes.slice(at, end)) this.#applyChange(scope, change, summary.file, transaction);
    const isLast = end > changes.length;
    this.#done.set(isLast ? null : end);
    if (!isLast) return;
    this.#accepted.set(null);
    scope.audit('members', 'members.imported', summary);
  }

  #applyChange(
    scope: WriteScope,
    { effect, profile, statuses = [] }: Change,
    file: string,
    transaction: Transaction,
  ): void {
    (effect === 'add' ? addMember : updateMember)(scope, profile);
    for (const existing of statuses) {
      const { mpid, venue } = existing;
      // A reviewer may have acted on the member between two slices. Refusing would leave the import stuck for good.
      const reason = objectionToCarryOver(scope, existing, scope.records.decisions.all({ mpid, venue }));
      if (reason) {
        scope.audit(`member:${mpid}`, 'carry-over.skipped', { venue, reason });
        const text = `The import of ${file} left a status out. ${reason}`;
        transaction.afterCommit(() => this.#context.banners.raise({ key: BANNER, tone: 'warning', text }));
      } else carryOver(scope, { ...existing, reasons: `Imported from ${file}.`, files: [] }, transaction);
    }
  }
}

function accept(plan: ImportPlan, caller: Operator, file: string, fingerprint: string): AcceptedImport {
  const bad = plan.rows.find(({ effect }) => effect === 'fault');
  if (bad) throw new Refusal(`${file}, line ${bad.line}: ${bad.note} Nothing was imported.`);
  if (plan.fingerprint !== fingerprint) {
    throw new Refusal('The file or the members have changed since the preview. Nothing was imported. Choose it again.');
  }
  const changes = plan.rows
    .filter(({ effect }) => effect !== 'none')
    .map(({ effect, profile, statuses }) => ({ effect, profile, statuses }));
  const members = new Set(changes.map(({ profile }) => profile.mpid)).size;
  return { caller, changes, summary: { file, rows: plan.rows.length, members } };
}
