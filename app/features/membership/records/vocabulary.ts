export const VENUES = ['BYX', 'EDGX', 'NYSE'] as const;
export type VenueName = (typeof VENUES)[number];

/** Who may do what. Anyone who is signed in may read and export. */
export const MAY = {
  keepMembers: ['reviewer', 'administrator'],
  review: ['reviewer'],
  nameChair: ['cro'],
  designateOfficers: ['coo'],
  setTimeFrame: ['cro', 'coo'],
  keepCalendar: ['desk', 'reviewer', 'administrator'],
} as const;

export const MAX_DOCUMENT_BYTES = 100 * 2 ** 20;
export const MAX_IMPORT_BYTES = 10 * 2 ** 20;

export type Status = 'approved' | 'disapproved' | 'disqualified' | 'withdrawn';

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
export const ATTESTATIONS: Readonly<Record<Wording, { readonly filing: string; readonly promise: string }>> = {
  2018: { filing: 'SR-CboeBYX-2018-014', promise: 'Substantially all orders sent as Retail Orders will qualify' },
  2012: { filing: 'SR-BYX-2012-019', promise: 'Any order sent as a Retail Order will qualify' },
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
} as const;
export type DecisionKind = keyof typeof DECISION_NAMES;

/** What a document or a decision belongs to. */
export type Matter =
  `${'application' | 'disqualification' | 'decision' | 'appeal' | 'representation' | 'finding'}:${number}`;

export function fullName({ name, division }: { readonly name: string; readonly division: string }): string {
  return division ? `${name}, ${division}` : name;
}
