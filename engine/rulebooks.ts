import type { Capacity, Peg } from './commands.ts';
import { CENT, type Price } from './price.ts';

export const RULEBOOK_NAMES = ['byx-2012', 'byx-2018', 'byx-2025', 'edgx-2026', 'nyse-107c'] as const;
export type RulebookName = (typeof RULEBOOK_NAMES)[number];

/** One version of the Program, as data. The matcher reads these fields and never tests the name. */
export interface Rulebook {
  readonly name: RulebookName;
  readonly venue: 'BYX' | 'EDGX' | 'NYSE';
  readonly filing: string;
  /** The number of the Program's rule, such as `11.24`. */
  readonly rule: string;
  /** `principal` also needs an RMO that is cleared for it. */
  readonly retailCapacities: readonly Capacity[];
  /** Whether a Type 2 Retail Order may have any time in force. Type 1 is always IOC. */
  readonly retailMayRest: boolean;
  readonly retailPegs: readonly Peg[];
  readonly rpiPegs: readonly Peg[];
  /** Whether there are Enhanced RPI Orders. */
  readonly stepUp: boolean;
  /** What becomes of RPI interest below $1.00. Where it is `rejected` on entry it never trades either. */
  readonly subDollarRpi: 'trades' | 'never-trades' | 'rejected';
  /** Whether a Type 2 Retail Order also takes RPI interest that does not improve. */
  readonly type2TakesAnyRpi: boolean;
  /** Whether there are Retail Priority and attribution. */
  readonly retailPriority: boolean;
  readonly subDollarPostOnly: 'rejected' | 'rpi-only' | 'takes';
  /** How much better than its own price a fill must be for a Post Only order to take it. The rule's own test needs fees, which the engine lacks. */
  readonly postOnlyMargin: Price;
  readonly retailPricing: 'each-level' | 'clearing';
}

const BYX_2012: Rulebook = {
  name: 'byx-2012',
  venue: 'BYX',
  filing: 'SR-BYX-2012-019',
  rule: '11.24',
  retailCapacities: ['agency'],
  retailMayRest: false,
  retailPegs: [],
  rpiPegs: ['primary'],
  stepUp: false,
  subDollarRpi: 'never-trades',
  type2TakesAnyRpi: false,
  retailPriority: false,
  subDollarPostOnly: 'rejected',
  postOnlyMargin: CENT,
  retailPricing: 'each-level',
};

/** Each is written as its differences from the Program as first filed. */
export const RULEBOOKS: Readonly<Record<RulebookName, Rulebook>> = {
  'byx-2012': BYX_2012,
  'byx-2018': {
    ...BYX_2012,
    name: 'byx-2018',
    filing: 'SR-CboeBYX-2018-014',
    retailCapacities: ['agency', 'riskless'],
    type2TakesAnyRpi: true,
  },
  'byx-2025': {
    ...BYX_2012,
    name: 'byx-2025',
    filing: 'SR-CboeBYX-2025-007',
    retailCapacities: ['agency', 'riskless', 'principal'],
    retailPegs: ['midpoint', 'midpoint-inside'],
    stepUp: true,
    subDollarRpi: 'trades',
    subDollarPostOnly: 'rpi-only',
  },
  'edgx-2026': {
    ...BYX_2012,
    name: 'edgx-2026',
    venue: 'EDGX',
    filing: 'SR-CboeEDGX-2025-072',
    rule: '11.21',
    retailCapacities: ['agency', 'riskless', 'principal'],
    retailMayRest: true,
    retailPegs: ['midpoint', 'midpoint-inside'],
    rpiPegs: ['primary', 'midpoint', 'midpoint-inside'],
    subDollarRpi: 'rejected',
    retailPriority: true,
    subDollarPostOnly: 'takes',
  },
  'nyse-107c': { ...BYX_2012, name: 'nyse-107c', venue: 'NYSE', rule: '107C', retailPricing: 'clearing' },
};

export const DEFAULT_RULEBOOK: RulebookName = 'byx-2025';
