export const VENUES = ['BYX', 'EDGX', 'NYSE'] as const;
export type VenueName = (typeof VENUES)[number];

/** Who may do what. Anyone who is signed in may read and export. */
export const MAY = {
  keepMembers: ['reviewer', 'administrator'],
  review: ['reviewer'],
  approveNotices: ['reviewer', 'cro'],
  setSafeguards: ['cro'],
  keepStationery: ['reviewer', 'cro', 'administrator'],
  nameChair: ['cro'],
  designateOfficers: ['coo'],
  setTimeFrame: ['cro', 'coo'],
  keepCalendar: ['desk', 'reviewer', 'administrator'],
} as const;

export const MAX_DOCUMENT_BYTES = 100 * 2 ** 20;
export const MAX_IMPORT_BYTES = 10 * 2 ** 20;

export const STATUSES = ['approved', 'disapproved', 'disqualified', 'withdrawn'] as const;
export type Status = (typeof STATUSES)[number];

export const BASES = ['retail-business', 'routing', 'both'] as const;
export type Basis = (typeof BASES)[number];

/** 11.24(b)(1). */
export const BASIS_NAMES: Readonly<Record<Basis, string>> = {
  'retail-business': 'Conducts a retail business, or carries retail accounts on a fully disclosed basis',
  routing: 'Routes retail orders for another broker-dealer',
  both: 'Conducts a retail business, and routes for another broker-dealer',
};

export type ApplicationStatus = 'in-review' | 'waiting' | 'approved' | 'disapproved' | 'closed';

export function isOpen({ status }: { readonly status: ApplicationStatus }): boolean {
  return status === 'in-review' || status === 'waiting';
}

/** Newest first. */
export const WORDINGS = ['2018', '2012'] as const;
export type Wording = (typeof WORDINGS)[number];

/** 11.24(b)(2)(C), as each filing has it. A wording is never edited, since signed attestations name it. */
export const ATTESTATIONS: Readonly<Record<Wording, Readonly<Record<'filing' | 'filedOn' | 'promise', string>>>> = {
  2018: {
    filing: 'SR-CboeBYX-2018-014',
    filedOn: '2018-07-30',
    promise: 'Substantially all orders sent as Retail Orders will qualify',
  },
  2012: { filing: 'SR-BYX-2012-019', filedOn: '2012-08-14', promise: 'Any order sent as a Retail Order will qualify' },
};

export const POLICY_TOPICS = ['due-diligence', 'monitoring', 'supervision'] as const;
export type PolicyTopic = (typeof POLICY_TOPICS)[number];

/** 11.24(b)(6). */
export const POLICY_TOPIC_NAMES: Readonly<Record<PolicyTopic, string>> = {
  'due-diligence': 'due diligence before entry',
  monitoring: 'monitoring of orders entered',
  supervision: 'supervision of broker-dealer customers',
};

export const DOCUMENT_KIND_NAMES = {
  form: 'Application form',
  supporting: 'Supporting document',
  attestation: 'Attestation',
  policies: 'Written policies',
  evidence: 'Evidence',
  submission: 'Appeal submission',
  withdrawal: 'Written withdrawal',
  representation: 'Annual representation',
  examination: 'Examination report',
  notice: 'Notice',
  letter: 'Letter',
  delivery: 'Proof of delivery',
  'earlier-record': 'Earlier record',
  'principal-policies': 'Principal policies',
  records: 'Records produced',
} as const;
export type DocumentKind = keyof typeof DOCUMENT_KIND_NAMES;

export const RULINGS = ['upheld', 'modified', 'overturned'] as const;
export type Ruling = (typeof RULINGS)[number];

export const DECISION_NAMES = {
  approval: 'Approval',
  amendment: 'Amended approval',
  disapproval: 'Disapproval',
  disqualification: 'Disqualification',
  withdrawal: 'Voluntary withdrawal',
  ruling: 'RPI Panel decision',
  'carry-over': 'Carried over',
} as const;
export type DecisionKind = keyof typeof DECISION_NAMES;

/** What a document or a decision belongs to. */
export type Matter = `${
  | 'application'
  | 'disqualification'
  | 'decision'
  | 'appeal'
  | 'representation'
  | 'finding'
  | 'delivery'
  | 'member'
  | 'records-request'}:${number}`;

export function fullName({ name, division }: { readonly name: string; readonly division: string }): string {
  return division ? `${name}, ${division}` : name;
}

export const PRINCIPAL_TOPICS = ['conditions', 'records'] as const;
export type PrincipalTopic = (typeof PRINCIPAL_TOPICS)[number];

/** 11.24(b)(6), for an RMO that enters Retail Orders as principal. */
export const PRINCIPAL_TOPIC_NAMES: Readonly<Record<PrincipalTopic, string>> = {
  conditions: 'keeping to the conditions for principal orders',
  records: 'producing records of principal orders on request',
};

export const PRINCIPAL_TESTS = ['held-first', 'matching', 'allocated', 'timely', 'improved'] as const;
export type PrincipalTest = (typeof PRINCIPAL_TESTS)[number];

/** How a sampled order can fail. These are the console's tests, and have not been checked against the rule's text. */
export const PRINCIPAL_FAILURES: Readonly<Record<PrincipalTest, string>> = {
  'held-first': "sent before the customer's order came",
  matching: "larger than the customer's order, or on the other side",
  allocated: 'not allocated in full',
  timely: 'allocated after 60 seconds',
  improved: 'no better price for the customer',
};

export const DELIVERY_METHODS = ['email', 'courier', 'mail', 'hand'] as const;
export type DeliveryMethod = (typeof DELIVERY_METHODS)[number];

/** The decisions that can be referred for a second approval, by the method that makes each. */
export const REFERRED_KINDS = {
  approve: 'approval',
  disapprove: 'disapproval',
  amendApproval: 'amendment',
  disqualify: 'disqualification',
} as const;
export type ReferredStep = keyof typeof REFERRED_KINDS;

/** Each is off until the CRO turns it on, and then binds scripts as well as screens. */
export const SAFEGUARD_NAMES = {
  secondApproval: "A second person approves each reviewer's decision before its notice issues",
  panelVotes: 'The Panel decides only once its three members have voted',
  firmReason: "Going on despite the firm's other matters needs a reason, from a script too",
  principalChecklist: 'Clearance for principal orders needs its checklist, from a script too',
} as const;
export type Safeguards = Readonly<Record<keyof typeof SAFEGUARD_NAMES, boolean>>;

/** What a member of the Panel votes for. */
export interface Outcome {
  readonly ruling: Ruling;
  /** To modify: an earlier day from which the member may reapply. */
  readonly reapplyFrom?: string | null;
  /** To modify: the member is an RMO again, without its clearance for principal orders. */
  readonly withoutPrincipal?: boolean;
}

const RULING_VERBS: Readonly<Record<Ruling, string>> = { upheld: 'uphold', modified: 'modify', overturned: 'overturn' };

/** Follows "voted to". Two outcomes are the same if they read the same. */
export function outcomeText({ ruling, reapplyFrom, withoutPrincipal }: Outcome): string {
  if (withoutPrincipal) return 'modify, and reinstate without principal orders';
  return `${RULING_VERBS[ruling]}${reapplyFrom ? `, and allow reapplication from ${reapplyFrom}` : ''}`;
}

export interface Person {
  readonly name: string;
  readonly title: string;
}

/** An operator today, with what they were called before each change, oldest first. */
export interface PersonHistory extends Person {
  readonly former: readonly (Person & { readonly until: string })[];
}

export function personAt(history: PersonHistory, time: string): Person {
  const { name, title } = history.former.find(({ until }) => Date.parse(time) <= Date.parse(until)) ?? history;
  return { name, title };
}

export function nameAndTitle({ name, title }: Person): string {
  return title ? `${name}, ${title}` : name;
}
