import type { RliSide } from '../../engine/events.ts';

/** The RLI as each feed spells it. `A` and `B` mean different things on the two. */
export const RLI_CODES: Readonly<Record<RliSide, { readonly pitch: string; readonly sip: string }>> = {
  none: { pitch: 'N', sip: 'space' },
  buy: { pitch: 'B', sip: 'A' },
  sell: { pitch: 'S', sip: 'B' },
  both: { pitch: 'A', sip: 'C' },
};
