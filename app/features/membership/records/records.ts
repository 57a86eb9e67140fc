import type { Closing } from '../../../runtime/calendar/holidays.ts';
import type { Day } from '../../../runtime/time/instant.ts';
import type { Db } from '../../../store/database.ts';
import { Table } from './table.ts';
import type {
  ApplicationStatus,
  Basis,
  DecisionKind,
  DeliveryMethod,
  DocumentKind,
  Matter,
  PolicyTopic,
  PrincipalTest,
  PrincipalTopic,
  ReferredStep,
  Ruling,
  Status,
  VenueName,
  Wording,
} from './vocabulary.ts';

export interface Numbered {
  readonly id: number;
}

interface OfMember extends Numbered {
  readonly mpid: string;
}

/** A member on one venue: RMO status is held per venue. */
export interface Party {
  readonly mpid: string;
  readonly venue: VenueName;
}

/** `author` is a username. */
interface Signed {
  readonly author: string;
  readonly time: string;
}

export interface Contact {
  readonly name: string;
  readonly title: string;
  readonly email: string;
  readonly phone: string;
}

export interface Member extends OfMember {
  readonly name: string;
  /** Empty for a whole firm. */
  readonly division: string;
  readonly crd: string;
  readonly address: string;
  /** Notices go to the first. */
  readonly contacts: readonly Contact[];
}

export interface Application extends Numbered, Party {
  readonly basis: Basis;
  readonly description: string;
  readonly receivedOn: Day;
  readonly status: ApplicationStatus;
  readonly assignee: string | null;
}

export interface Note extends Numbered, Signed {
  readonly applicationId: number;
  readonly kind: 'comment' | 'request' | 'answer' | 'closed' | 'reopened' | 'firm';
  readonly text: string;
}

/** What the reviewer read off an attestation, or found in the written policies. */
export interface Particulars {
  readonly signer?: string;
  readonly signedOn?: Day;
  readonly wording?: Wording;
  readonly topics?: readonly PolicyTopic[];
  readonly principalTopics?: readonly PrincipalTopic[];
  /** The venue that issued a notice or a letter. Those of version 1.0 have none, and make no task. */
  readonly issuer?: VenueName;
}

/** Bytes in `document_chunks`, under the key `content`. */
export interface Stored {
  readonly name: string;
  readonly size: number;
  readonly sha256: string;
  readonly content: string;
}

export interface Document extends OfMember, Stored {
  readonly matter: Matter;
  readonly kind: DocumentKind;
  readonly particulars: Particulars;
  /** Filed by mistake or replaced. It is kept, and counts for nothing. */
  readonly setAside: boolean;
  readonly filedBy: string;
  readonly time: string;
}

export interface Disqualification extends Numbered, Party {
  readonly grounds: string;
  readonly status: 'draft' | 'issued' | 'dropped';
  readonly openedOn: Day;
}

export interface Evidence extends Numbered, Signed {
  readonly disqualificationId: number;
  /** Such as `alert:12` or `finding:3`. A reviewer's own account has none. */
  readonly source: string | null;
  readonly summary: string;
}

export interface RmoState {
  readonly status: Status;
  /** Whether the RMO is cleared for principal orders. A disqualification remembers it, for an overturn to restore. */
  readonly principal: boolean;
  readonly reapplyFrom: Day | null;
}

/** Anything that settles a member's standing on a venue, with the standing that it left. */
export interface Decision extends Numbered, Party, RmoState {
  readonly kind: DecisionKind;
  readonly matter: Matter | null;
  readonly reasons: string;
  /** For a withdrawal, the day on which the member's notice was received. For a carry-over, the original date. */
  readonly issuedOn: Day;
  readonly decidedBy: string;
  /** As the notice states it. */
  readonly appealBy: Day | null;
}

export interface Appeal extends OfMember {
  readonly decisionId: number;
  readonly grounds: string;
  readonly receivedOn: Day;
  /** Business days, as the exchange prescribed when the appeal was entered. */
  readonly timeFrameDays: number;
  /** The CRO or the CRO's designee. */
  readonly chair: string | null;
  readonly officers: readonly string[];
  readonly status: 'pending' | 'withdrawn' | Ruling;
  readonly closedOn: Day | null;
}

/** A broker-dealer that sends an RMO orders to be designated as Retail Orders. */
export interface Customer extends OfMember {
  readonly name: string;
  readonly crd: string;
  readonly since: Day;
  readonly endedOn: Day | null;
}

export interface Representation extends Numbered {
  readonly customerId: number;
  readonly signer: string;
  readonly signedOn: Day;
}

export interface Finding extends OfMember {
  readonly examinedOn: Day;
  readonly examiner: string;
  readonly result: 'satisfactory' | 'deficient';
  readonly summary: string;
  readonly resolvedOn: Day | null;
  readonly resolution: string | null;
}

/** A decision that its author has sent to a second person. It lapses if the matter ends first. */
export interface Referral extends Numbered, Party, Signed {
  readonly step: ReferredStep;
  readonly input: {
    readonly reasons?: string;
    readonly grounds?: string;
    readonly principal?: boolean;
    readonly firmReason?: string;
  };
  readonly status: 'pending' | 'approved' | 'returned' | 'lapsed';
  readonly closedBy: string | null;
  readonly closedTime: string | null;
  readonly remark: string;
  readonly decisionId: number | null;
}

/** How a notice or a letter reached the member. */
export interface Delivery extends Numbered, Signed {
  readonly documentId: number;
  readonly deliveredOn: Day;
  /** `HH:MM`, Eastern. */
  readonly deliveredAt: string | null;
  readonly method: DeliveryMethod;
  readonly recipient: string;
}

export interface Vote extends Numbered, Signed {
  readonly appealId: number;
  readonly ruling: Ruling;
  readonly reapplyFrom: Day | null;
  readonly withoutPrincipal: boolean;
  /** Printed as a dissent if the vote is in the minority. */
  readonly reasons: string;
}

export interface SampledOrder {
  /** However the member will know it: an order id, a symbol and a time. */
  readonly order: string;
  /** Left out until the records have been examined. */
  readonly failed?: readonly PrincipalTest[];
}

/** A request for the records behind some of an RMO's principal orders. */
export interface RecordsRequest extends Numbered, Party {
  readonly orders: readonly SampledOrder[];
  readonly requestedOn: Day;
  readonly dueOn: Day;
  readonly repliedOn: Day | null;
  readonly reply: string | null;
  readonly findingId: number | null;
}

export type Records = ReturnType<typeof openRecords>;

export function openRecords(db: Db) {
  return {
    members: new Table<Member>(db, 'members', 'member', { contacts: 'json' }),
    applications: new Table<Application>(db, 'applications', 'application'),
    notes: new Table<Note>(db, 'application_notes', 'note'),
    documents: new Table<Document>(db, 'documents', 'document', { particulars: 'json', setAside: 'flag' }),
    disqualifications: new Table<Disqualification>(db, 'disqualifications', 'disqualification'),
    evidence: new Table<Evidence>(db, 'evidence', 'evidence'),
    decisions: new Table<Decision>(db, 'decisions', 'decision', { principal: 'flag' }),
    appeals: new Table<Appeal>(db, 'appeals', 'appeal', { officers: 'json' }),
    customers: new Table<Customer>(db, 'broker_customers', 'broker-dealer customer'),
    representations: new Table<Representation>(db, 'representations', 'representation'),
    findings: new Table<Finding>(db, 'findings', 'finding'),
    referrals: new Table<Referral>(db, 'referrals', 'referral', { input: 'json' }),
    deliveries: new Table<Delivery>(db, 'deliveries', 'delivery'),
    votes: new Table<Vote>(db, 'votes', 'vote', { withoutPrincipal: 'flag' }),
    recordsRequests: new Table<RecordsRequest>(db, 'records_requests', 'request for records', { orders: 'json' }),
    closings: new Table<Closing & Numbered>(db, 'added_closings', 'closing'),
  } as const;
}
