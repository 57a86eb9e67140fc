// The renderer imports this file, so it imports nothing.

export const FEE_KINDS = ['retail', 'rpi', 'hidden', 'add', 'remove'] as const;

export type FeeKind = (typeof FEE_KINDS)[number];

export const FEE_KIND_NAMES: Readonly<Record<FeeKind, string>> = {
  retail: 'Retail Order',
  rpi: 'RPI Order',
  hidden: 'Hidden, against Retail',
  add: 'Adding',
  remove: 'Removing',
};

export interface Rate {
  readonly code: string;
  /** Dollars a share, with five decimals. A rebate is negative. */
  readonly rate: string;
}

export type Rates = Readonly<Record<FeeKind, Rate>>;

/** In force until a schedule is set, since the filings give no rates. */
export const ZERO_RATES: Rates = {
  retail: { code: 'ZA', rate: '0.00000' },
  rpi: { code: 'ZP', rate: '0.00000' },
  hidden: { code: 'ZH', rate: '0.00000' },
  add: { code: 'A', rate: '0.00000' },
  remove: { code: 'R', rate: '0.00000' },
};

export const FEE_ROLES = ['administrator'] as const;
