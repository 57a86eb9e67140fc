import type { Day } from '../../../runtime/time/instant.ts';
import type { Member } from '../records/records.ts';
import type { View } from '../records/store.ts';
import { VENUES } from '../records/vocabulary.ts';
import type { ExistingStatus } from '../rules/carry-over.ts';
import { standingSince, uncorrected } from '../rules/decisions.ts';

export interface RosterEntry extends ExistingStatus, Pick<Member, 'name' | 'division' | 'crd'> {
  readonly isCarriedOver: boolean;
}

/** Each member's status on each venue at the end of that day, by MPID. Names are today's. */
export function rosterOn({ records }: View, day: Day): RosterEntry[] {
  const byParty = Map.groupBy(records.decisions.all(), ({ mpid, venue }) => `${mpid} ${venue}`);
  return records.members
    .all()
    .sort((a, b) => a.mpid.localeCompare(b.mpid))
    .flatMap(({ mpid, name, division, crd }) =>
      VENUES.flatMap((venue) => {
        const decisions = uncorrected(byParty.get(`${mpid} ${venue}`) ?? []).filter(({ issuedOn }) => issuedOn <= day);
        const [last, since] = [decisions.at(-1), standingSince(decisions)];
        if (!last || !since) return [];
        const { status } = last;
        const principal = last.principal && status === 'approved';
        return {
          mpid,
          name,
          division,
          crd,
          venue,
          status,
          since,
          principal,
          isCarriedOver: last.kind === 'carry-over',
        };
      }),
    );
}
