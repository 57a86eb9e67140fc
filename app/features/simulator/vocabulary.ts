/** Multiples of real time. */
export const CROWD_SPEEDS = [1, 2, 5, 10] as const;

/** A quote file can run faster than the traders, who then stay at their own top speed. */
export const FILE_SPEEDS = [...CROWD_SPEEDS, 60, 600] as const;

export type Speed = (typeof FILE_SPEEDS)[number];

/** What the demo can make go wrong. */
export const SCENARIOS = ['runaway-member', 'market-halt', 'erroneous-trade', 'fat-finger'] as const;

export type Scenario = (typeof SCENARIOS)[number];
