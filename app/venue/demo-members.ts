/** A made-up firm of the demo market. */
export interface DemoMember {
  readonly mpid: string;
  readonly name: string;
}

/** Approved RMOs whose simulated flow comes from many people, and so raises no alert. */
export const ORDINARY_RMOS: readonly DemoMember[] = [
  { mpid: 'RETL', name: 'Example Retail Brokerage' },
  { mpid: 'MOCK', name: 'Mock Street Investing' },
  { mpid: 'FABL', name: 'Fable Discount Brokers' },
  { mpid: 'SMPL', name: 'Sample Savings and Trade' },
];

/** An approved RMO that sends a machine's orders as Retail Orders, so that surveillance has something to find. */
export const ALGORITHMIC_RMO: DemoMember = { mpid: 'CLKW', name: 'Clockwork Example Securities' };

export const DEMO_RMOS: readonly DemoMember[] = [...ORDINARY_RMOS, ALGORITHMIC_RMO];

/** They rest displayed, hidden and RPI interest, and are not RMOs. */
export const LIQUIDITY_PROVIDERS: readonly DemoMember[] = [
  { mpid: 'IMAG', name: 'Imaginary Market Making' },
  { mpid: 'NOTL', name: 'Notional Liquidity Partners' },
  { mpid: 'HYPO', name: 'Hypothetical Trading' },
  { mpid: 'FIGM', name: 'Figment Capital' },
  { mpid: 'MYTH', name: 'Mythical Execution Services' },
];
