import type { Role } from '../../../runtime/roles.ts';

/** Who may turn a control on or off, and keep the symbol list. */
export const CONTROL_ROLES: readonly Role[] = ['desk', 'administrator'];

export const CONTROL_NAMES = {
  hours: 'trading hours',
  staleness: 'stale quotes',
  membership: 'members on file',
  listedOnly: 'listed symbols',
  collar: 'price collar',
} as const;

export type Control = keyof typeof CONTROL_NAMES;

export const CONTROLS = Object.keys(CONTROL_NAMES) as readonly Control[];

/** What the first-start screen asks for. */
export const ALL_ON = { hours: true, staleness: true, membership: true, listedOnly: true, collar: 10 } as const;

export const MAX_LIST_BYTES = 10_000_000;
export const MAX_LIST_ROWS = 50_000;

export const CIRCULAR_FORMATS = ['pdf', 'csv', 'xlsx'] as const;
