import { isDeepStrictEqual } from 'node:util';
import { Refusal } from '../../../runtime/refusal.ts';
import type { Decision, Member, Party } from '../records/records.ts';
import { subjectOf, type View, type WriteScope } from '../records/store.ts';
import { fullName } from '../records/vocabulary.ts';

export type Profile = Omit<Member, 'id'>;

export function memberOf({ records }: Pick<View, 'records'>, mpid: string): Member {
  const member = records.members.last({ mpid });
  if (!member) throw new Refusal(`No member has the MPID ${mpid}. Add it on the Members screen first.`);
  return member;
}

/** The decision that holds the member's present standing on the venue, if there has been any. */
export function standingOf({ records }: Pick<View, 'records'>, { mpid, venue }: Party): Decision | undefined {
  return records.decisions.last({ mpid, venue });
}

/** The standing of a member that must be an RMO on the venue. */
export function rmoStanding(view: View, party: Party): Decision {
  const standing = standingOf(view, party);
  const { mpid } = memberOf(view, party.mpid);
  if (standing?.status !== 'approved') throw new Refusal(`${mpid} is not an RMO on ${party.venue}.`);
  return standing;
}

export function addMember({ records, audit }: WriteScope, profile: Profile): void {
  const holder = records.members.last({ mpid: profile.mpid });
  if (holder) {
    throw new Refusal(
      `${holder.mpid} already belongs to ${fullName(holder)}. ` +
        'A division needs an MPID of its own, since orders are told apart by MPID.',
    );
  }
  records.members.insert(profile);
  audit(subjectOf(profile), 'member.added', { ...profile });
}

export function updateMember(scope: WriteScope, profile: Profile): void {
  const member = memberOf(scope, profile.mpid);
  const changed = changedFields(member, profile);
  if (changed.length === 0) return;
  scope.records.members.update(member.id, profile);
  const changes = changed.map((field) => [field, { from: member[field], to: profile[field] }]);
  scope.audit(subjectOf(member), 'member.changed', Object.fromEntries(changes));
}

export function changedFields(before: Profile, after: Profile): (keyof Profile)[] {
  const fields = ['name', 'division', 'crd', 'address', 'contacts'] as const;
  return fields.filter((field) => !isDeepStrictEqual(before[field], after[field]));
}

/** Only for a mistake, such as a mistyped MPID. */
export function removeMember(scope: WriteScope, { mpid }: { readonly mpid: string }): void {
  const { members, applications, decisions, documents, customers, findings } = scope.records;
  const member = memberOf(scope, mpid);
  if ([applications, decisions, documents, customers, findings].some((table) => table.last({ mpid }))) {
    throw new Refusal(`${mpid} has a file, which must be kept. Only a member with an empty file can be removed.`);
  }
  members.remove(member.id);
  scope.audit(subjectOf(member), 'member.removed', { name: fullName(member) });
}
