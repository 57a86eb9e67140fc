import type { Plan } from './message.ts';

export type Sides = 'both' | 'bid' | 'ask' | 'neither';

// Rule 600(b) of Regulation NMS protects only automated quotations. The SIPs also count manual ("slow") ones in their
// NBBO, so this is narrower than their own lists of eligible conditions.
const CONDITIONS: Readonly<Record<Sides, string>> = { both: 'ORY', bid: 'A', ask: 'BE', neither: 'CHILNUWXZ4' };
const SIDES = new Map(
  Object.entries(CONDITIONS).flatMap(([sides, letters]) => [...letters].map((letter) => [letter, sides as Sides])),
);

/** The sides that a quote condition leaves protected, or `undefined` if neither plan defines it. */
export function protectedSides(condition: string, plan: Plan): Sides | undefined {
  // A slow offer on CQS, and fast trading on UQDF.
  if (condition === 'F') return plan === 'cta' ? 'bid' : 'neither';
  return condition === '' ? 'both' : SIDES.get(condition);
}

/** `venue-halt` stops one venue only. A `notice` has a price band or an indication where a quote has its prices. */
export type SecurityStatus = 'halt' | 'venue-halt' | 'resume' | 'notice';

const STATUSES: Readonly<Record<SecurityStatus, string>> = {
  halt: 'ACDEFMNOPV123',
  'venue-halt': 'IXY',
  resume: 'T',
  notice: 'G09',
};

export function securityStatusOf(letter: string): SecurityStatus | undefined {
  return (Object.keys(STATUSES) as SecurityStatus[]).find(
    (each) => letter.length === 1 && STATUSES[each].includes(letter),
  );
}
