import type { Member, Party, RmoState } from '../records/records.ts';
import type { View } from '../records/store.ts';
import { isOpen, VENUES, type VenueName } from '../records/vocabulary.ts';

export interface VenueSummary {
  readonly status: RmoState['status'] | null;
  readonly principal: boolean;
  readonly hasApplied: boolean;
}

export interface ListedMember extends Member {
  readonly standings: Readonly<Record<VenueName, VenueSummary>>;
}

/** Every member, by MPID. */
export function listMembers({ records }: View): ListedMember[] {
  const keyOf = ({ mpid, venue }: Party): string => `${mpid} ${venue}`;
  const latest = new Map(records.decisions.all().map((decision) => [keyOf(decision), decision]));
  const applicants = new Set(records.applications.all().filter(isOpen).map(keyOf));
  const summaryOf = (party: Party): VenueSummary => {
    const { status = null, principal = false } = latest.get(keyOf(party)) ?? {};
    return { status, principal: principal && status === 'approved', hasApplied: applicants.has(keyOf(party)) };
  };
  return records.members
    .all()
    .sort((a, b) => a.mpid.localeCompare(b.mpid))
    .map((member) => {
      const standings = Object.fromEntries(VENUES.map((venue) => [venue, summaryOf({ mpid: member.mpid, venue })]));
      return { ...member, standings: standings as ListedMember['standings'] };
    });
}
