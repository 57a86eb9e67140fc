import type { PassReason, PlacementReason, StopReason } from './decisions.ts';
import type { Basis, CancelReason } from './events.ts';
import type { Rulebook } from './rulebooks.ts';

/** Paragraphs of the Program's own rule, which BYX and EDGX number alike. */
const PROGRAM = {
  rmo: '(b)',
  retailOrder: '(a)(2)',
  rpiOrder: '(a)(3)',
  enhancedRpi: '(a)(4)',
  rli: '(e)',
  type1: '(f)(1)',
  type2: '(f)(2)',
  rpiPriority: '(g)',
  stepUp: '(g)(1)(A)',
  retailLimit: '(g)(1)(B)',
  highestReach: '(g)(1)(C)',
  enhancedHead: '(g)(1)(C)(i)',
} as const;

/** The base rules, as the filings cite them. */
const BOOK = {
  increments: { BYX: '11.11', EDGX: '11.6' },
  orderTypes: { BYX: '11.9', EDGX: '11.8' },
  priority: { BYX: '11.12(a)', EDGX: '11.9(a)' },
  execution: { BYX: '11.13(a)', EDGX: '11.10(a)' },
  halfTick: { BYX: '11.13(a)(4)(D)', EDGX: '11.10(a)(4)(D)' },
  postOnly: { BYX: '11.9(c)(6)', EDGX: '11.6(n)(4)' },
  pegs: { BYX: '11.9(c)', EDGX: '11.6(j)' },
  discretion: { BYX: '11.9(c)(10)', EDGX: '11.6' },
  sliding: { BYX: '11.9', EDGX: '11.6(l)' },
  nonDisplayed: { BYX: '11.9', EDGX: '11.6(e)(2)(B)' },
  routing: { BYX: '11.13(a)(2)', EDGX: '11.11' },
} as const;

/** Rules that bind every venue. */
const NATIONAL = { priceBands: 'LULD Plan', shortSale: '17 CFR 242.201' } as const;

export type Topic = keyof typeof PROGRAM | keyof typeof BOOK | keyof typeof NATIONAL;

/** The rule behind each reason. Any other is a matter of plain priority. */
export const TOPICS: Partial<Record<Basis | PassReason | StopReason | PlacementReason | CancelReason, Topic>> = {
  'step-up': 'stepUp',
  'stepped-over': 'stepUp',
  'retail-limit': 'retailLimit',
  'out-reached': 'highestReach',
  'half-tick': 'halfTick',
  'locked-below-dollar': 'halfTick',
  discretion: 'discretion',
  clearing: 'rpiPriority',
  'rpi-first': 'rpiPriority',
  'rpi-needs-retail': 'rpiOrder',
  'rpi-below-dollar': 'rpiOrder',
  'not-improving': 'rpiOrder',
  'type-1': 'type1',
  'post-only': 'postOnly',
  peg: 'pegs',
  'peg-suspended': 'pegs',
  filled: 'execution',
  'nothing-left': 'execution',
  'below-floor': 'execution',
  'fill-or-kill': 'orderTypes',
  'minimum-quantity': 'orderTypes',
  'never-takes': 'orderTypes',
  supplemental: 'orderTypes',
  immediate: 'orderTypes',
  nbbo: 'nonDisplayed',
  'contra-interest': 'nonDisplayed',
  'display-slide': 'sliding',
  'price-adjust': 'sliding',
  'locking-price': 'sliding',
  'would-lock-or-cross': 'sliding',
  'not-rmo': 'rmo',
  ineligible: 'rpiOrder',
  'price-band': 'priceBands',
  'short-sale': 'shortSale',
  'stale-quote': 'pegs',
  'self-trade': 'orderTypes',
};

/** Where a rulebook says something. NYSE's rule is known only from BYX's account of it, so it is cited whole. */
export function cite({ venue, rule }: Rulebook, topic: Topic): string {
  if (topic === 'priceBands' || topic === 'shortSale') return NATIONAL[topic];
  if (venue === 'NYSE') return rule;
  return isProgramTopic(topic) ? rule + PROGRAM[topic] : BOOK[topic][venue];
}

function isProgramTopic(topic: Topic): topic is keyof typeof PROGRAM {
  return topic in PROGRAM;
}
