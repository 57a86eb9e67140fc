// The renderer imports this file, so it imports only types.
import type { Filter } from '../../../replay/filter/vocabulary.ts';
import type { Role } from '../../../runtime/roles.ts';

/** Who may import consolidated figures. Anyone who is signed in may read and export a report. */
export const IMPORT_ROLES: readonly Role[] = ['desk', 'reviewer', 'cro', 'administrator'];

export const DEMO_CAUTION = 'This is the demo market: every order, trade and figure is simulated.';

export const PERIODS = ['month', 'day'] as const;
export type PeriodKind = (typeof PERIODS)[number];

export const EXPORT_FORMATS = ['csv', 'xlsx', 'pdf'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** The size buckets of SR-CboeBYX-2018-014. Its headings put 7,500 in two; here it belongs to the lower. */
export const BUCKETS = [
  { label: '≤ 100', upTo: 100 },
  { label: '101–300', upTo: 300 },
  { label: '301–500', upTo: 500 },
  { label: '501–1,000', upTo: 1_000 },
  { label: '1,001–2,000', upTo: 2_000 },
  { label: '2,001–4,000', upTo: 4_000 },
  { label: '4,001–7,500', upTo: 7_500 },
  { label: '7,501–15,000', upTo: 15_000 },
  { label: '> 15,000', upTo: Number.POSITIVE_INFINITY },
] as const;

export function bucketOf(orderSize: number): number {
  return BUCKETS.findIndex(({ upTo }) => orderSize <= upTo);
}

/** A Program fill improves on the NBBO in a symbol and at a price that the Program covers, and is known by the interest that it met. */
export const PROGRAM_KINDS = ['rpi', 'enhanced-rpi', 'hidden', 'displayed'] as const;
export const OUTSIDE_KINDS = ['at-quote', 'resting', 'not-covered'] as const;
export const FILL_KINDS = [...PROGRAM_KINDS, ...OUTSIDE_KINDS] as const;
export type FillKind = (typeof FILL_KINDS)[number];

export const FILL_KIND_NAMES: Readonly<Record<FillKind, string>> = {
  rpi: 'RPI Orders',
  'enhanced-rpi': 'Enhanced RPI Orders',
  hidden: 'Other hidden interest',
  displayed: 'Displayed inside the NBBO',
  'at-quote': 'Type 2 fills at the quote',
  resting: 'Retail Orders filled after posting',
  'not-covered': 'In a symbol or at a price outside the Program',
};

export const BANDS = ['dollar', 'sub-dollar'] as const;
export type Band = (typeof BANDS)[number];

export const BAND_NAMES: Readonly<Record<Band, string>> = { dollar: '$1.00 and up', 'sub-dollar': 'Below $1.00' };

/** What an Enhanced RPI Order stepped up for: 11.24(g)(1)(A) and (B). */
export const STEP_UPS = ['past-order', 'to-limit'] as const;
export type StepUp = (typeof STEP_UPS)[number];

export const STEP_UP_NAMES: Readonly<Record<StepUp, string>> = {
  'past-order': 'Past another order',
  'to-limit': "To the Retail Order's limit",
};

/** How long after a fill the midpoint is read. Shortest first. */
export const MARK_OUT_SECONDS = [1, 15, 60] as const;

/** Takers that are Retail Orders, and all the others. */
export const FLOWS = ['retail', 'other'] as const;
export type Flow = (typeof FLOWS)[number];

export const FLOW_NAMES: Readonly<Record<Flow, string>> = { retail: 'Retail flow', other: 'Other flow' };

/** The last command of the journal that a report took in. */
export interface ReadTo {
  readonly session: number;
  readonly seq: number;
}

/** Narrows a report's filter to the fills behind one figure. Without `kinds`, those are the Program's. */
export interface Drill extends Pick<Filter, 'from' | 'to' | 'symbol' | 'member'> {
  readonly provider?: string;
  /** Leaves out what has traded since the figure was drawn. */
  readonly readTo?: ReadTo;
  readonly bucket?: number;
  readonly kinds?: readonly FillKind[];
  readonly band?: Band;
  readonly stepUps?: readonly StepUp[];
}
