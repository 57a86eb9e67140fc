import type { RliSide } from '../../../engine/events.ts';
import type { Rulebook } from '../../../engine/rulebooks.ts';

/** The Retail Interest Indicator, which CQS and UQDF spell alike. PITCH gives `A` and `B` other meanings. */
export const RETAIL_INTEREST: Readonly<Record<RliSide, string>> = { none: ' ', buy: 'A', sell: 'B', both: 'C' };

/** Each venue's letter on both consolidated feeds. */
export const PARTICIPANTS: Readonly<Record<Rulebook['venue'], string>> = { BYX: 'Y', EDGX: 'K', NYSE: 'N' };
