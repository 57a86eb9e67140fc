import type { Day } from '../../../runtime/time/instant.ts';
import { appealDeadline } from '../appeals/appeals.ts';
import type {
  Application,
  Decision,
  Delivery,
  Disqualification,
  Document,
  Evidence,
  Finding,
  Member,
  Note,
  RecordsRequest,
  Referral,
  Representation,
  RmoState,
} from '../records/records.ts';
import type { View } from '../records/store.ts';
import { isOpen, VENUES, type VenueName } from '../records/vocabulary.ts';
import { checklistOf, type Requirement } from '../rules/checklist.ts';
import { standingSince } from '../rules/decisions.ts';
import { type FirmMatter, firmMatters } from '../rules/firm.ts';
import { memberOf } from '../rules/members.ts';
import { principalChecklist } from '../rules/principal.ts';
import { type Obligation, obligations } from '../rules/representations.ts';
import { type Actor, actorsOf } from './actors.ts';
import { type Appealable, type QueuedAppeal, queued, unappealed } from './queue.ts';

export interface ApplicationFile extends Application {
  readonly checklist: readonly Requirement[];
  readonly notes: readonly Note[];
  /** While it is open, what else stands under the same CRD number. */
  readonly firmMatters: readonly FirmMatter[];
}

export interface DisqualificationFile extends Disqualification {
  readonly evidence: readonly Evidence[];
}

export interface DecisionFile extends Decision {
  /** `appealBy`, or later if a closing has been added since the notice. */
  readonly appealDeadline: Day | null;
  readonly actors: readonly Actor[];
}

export interface CustomerFile extends Obligation {
  readonly representations: readonly Representation[];
}

export interface VenueFile {
  readonly venue: VenueName;
  readonly standing: (RmoState & { readonly since: Day }) | null;
}

/** All that the exchange holds on one member, oldest first in each list. */
export interface MemberFile {
  readonly today: Day;
  readonly member: Member;
  /** The same firm under its other MPIDs. */
  readonly related: readonly Member[];
  readonly venues: readonly VenueFile[];
  readonly applications: readonly ApplicationFile[];
  readonly disqualifications: readonly DisqualificationFile[];
  readonly decisions: readonly DecisionFile[];
  readonly appeals: readonly QueuedAppeal[];
  readonly unappealed: readonly Appealable[];
  readonly customers: readonly CustomerFile[];
  readonly findings: readonly Finding[];
  readonly documents: readonly Document[];
  readonly deliveries: readonly Delivery[];
  readonly referrals: readonly Referral[];
  readonly principalChecklist: readonly Requirement[];
  readonly recordsRequests: readonly RecordsRequest[];
}

export function memberFile(view: View, mpid: string): MemberFile {
  const { records, today } = view;
  const member = memberOf(view, mpid);
  const decisions = records.decisions.all({ mpid });
  const documents = records.documents.all({ mpid });
  return {
    today,
    member,
    related: records.members.all({ crd: member.crd }).filter(({ id }) => id !== member.id),
    venues: VENUES.map((venue) => venueFile(venue, decisions)),
    applications: records.applications.all({ mpid }).map((application) => ({
      ...application,
      checklist: checklistOf(view, application),
      notes: records.notes.all({ applicationId: application.id }),
      firmMatters: isOpen(application) ? firmMatters(view, application) : [],
    })),
    disqualifications: records.disqualifications.all({ mpid }).map((disqualification) => ({
      ...disqualification,
      evidence: records.evidence.all({ disqualificationId: disqualification.id }),
    })),
    decisions: decisions.map((decision) => ({
      ...decision,
      appealDeadline: appealDeadline(view, decision),
      actors: actorsOf(view, decision),
    })),
    appeals: records.appeals.all({ mpid }).map((appeal) => queued(view, appeal)),
    unappealed: unappealed(view, { mpid }),
    customers: obligations(view, { mpid }).map((customer) => ({
      ...customer,
      representations: records.representations.all({ customerId: customer.id }),
    })),
    findings: records.findings.all({ mpid }),
    documents,
    deliveries: documents.flatMap(({ id }) => records.deliveries.all({ documentId: id })),
    referrals: records.referrals.all({ mpid }),
    principalChecklist: principalChecklist(view, mpid),
    recordsRequests: records.recordsRequests.all({ mpid }),
  };
}

function venueFile(venue: VenueName, everywhere: readonly Decision[]): VenueFile {
  const decisions = everywhere.filter((decision) => decision.venue === venue);
  const [last, since] = [decisions.at(-1), standingSince(decisions)];
  if (!last || !since) return { venue, standing: null };
  return { venue, standing: { status: last.status, principal: last.principal, reapplyFrom: last.reapplyFrom, since } };
}
