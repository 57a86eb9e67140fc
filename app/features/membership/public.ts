// What other features may use of membership.
import { Refusal } from '../../runtime/refusal.ts';
import { holdsAny, type Operator } from '../../runtime/roles.ts';
import type { Day } from '../../runtime/time/instant.ts';
import type { Db } from '../../store/database.ts';
import { openRecords, type Party } from './records/records.ts';
import { MembershipStore, type StoreContext } from './records/store.ts';
import { MAY } from './records/vocabulary.ts';
import { addEvidence } from './rules/disqualifications.ts';
import { obligations } from './rules/representations.ts';

export { type ArchiveText, addFileSection } from './views/file-sections.ts';
export type { Task } from './views/tasks.ts';
export { openRecords };

export interface OverdueRepresentation {
  readonly customerId: number;
  readonly mpid: string;
  readonly customer: string;
  readonly dueOn: Day;
  /** Of the latest representation, if there has ever been one. */
  readonly signedOn: Day | null;
}

/** Longest overdue first. It only reads, so a worker's connection will do. */
export function overdueRepresentations(db: Db, today: Day): OverdueRepresentation[] {
  return obligations({ records: openRecords(db), today })
    .filter(({ state }) => state === 'overdue')
    .map(({ id, mpid, name, dueOn, signedOn }) => ({ customerId: id, mpid, customer: name, dueOn, signedOn }));
}

/**
 * Inside `venue.transact`, adds an alert to the disqualification that is in force or being drafted, or to a new
 * draft, and gives that disqualification's id. `summary` is kept as it stands, so it should hold the figures.
 */
export function attachEvidence(
  context: StoreContext,
  caller: Operator,
  evidence: Party & { readonly source: string; readonly summary: string },
): number {
  if (!holdsAny(caller, MAY.review)) throw new Refusal('Only a reviewer may add evidence to a disqualification.');
  return addEvidence(new MembershipStore(context).writeAs(caller), { ...evidence, files: [] });
}
