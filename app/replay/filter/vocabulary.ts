// The renderer imports this file, so it imports nothing.

export const VENUES = ['BYX', 'EDGX', 'NYSE'] as const;

/** What a report or a list of alerts covers. Days are Eastern, and both ends count. */
export interface Filter {
  readonly from?: string;
  readonly to?: string;
  readonly symbol?: string;
  /** The MPID of the RMO that entered the Retail Orders. */
  readonly member?: string;
  readonly venue?: (typeof VENUES)[number];
}

/** Shown as the day of records that give none. */
export const UNDATED = 'undated';
