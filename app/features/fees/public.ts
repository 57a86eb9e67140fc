// What other features may use of the fees.
export { FeePricer } from './pricing.ts';
