import type { Decimal } from '../../../engine/price.ts';
import type { VenueName } from '../../store/journal.ts';
import type { FeeSum } from './fee-store.ts';
import { costOf, formatMoney, parseMoney } from './money.ts';
import { FEE_KINDS } from './vocabulary.ts';

export type VenueSum = FeeSum & { readonly venue: VenueName };

/** Every figure but the broken ones is net of breaks. An amount is what the member pays, so a rebate is negative. */
interface Figures {
  readonly fills: number;
  readonly shares: number;
  readonly brokenFills: number;
  readonly brokenShares: number;
  readonly amount: Decimal;
}

export interface StatementLine extends Figures, Pick<VenueSum, 'member' | 'venue' | 'kind' | 'code' | 'rate'> {}

export interface Statement extends Figures {
  readonly member: string;
  readonly fees: Decimal;
  readonly rebates: Decimal;
  readonly lines: readonly StatementLine[];
}

/** A statement for each member, in order of MPID, from its sums on any number of days. */
export function statementsOf(sums: readonly VenueSum[]): Statement[] {
  const members = [...Map.groupBy(sums, ({ member }) => member)].sort(([a], [b]) => (a < b ? -1 : 1));
  return members.map(([member, own]) => {
    const lines = [...Map.groupBy(own, ({ venue, kind, code, rate }) => [venue, kind, code, rate].join()).values()]
      .map(lineOf)
      .sort((a, b) => a.venue.localeCompare(b.venue) || FEE_KINDS.indexOf(a.kind) - FEE_KINDS.indexOf(b.kind));
    const amounts = lines.map(({ amount }) => parseMoney(amount));
    const fees = amounts.reduce((sum, amount) => (amount > 0n ? sum + amount : sum), 0n);
    const rebates = amounts.reduce((sum, amount) => (amount < 0n ? sum + amount : sum), 0n);
    const money = { fees: formatMoney(fees), rebates: formatMoney(rebates), amount: formatMoney(fees + rebates) };
    return { member, ...netCounts(own), ...money, lines };
  });
}

function lineOf(sums: readonly VenueSum[]): StatementLine {
  const { member, venue, kind, code, rate } = sums[0] as VenueSum;
  const counts = netCounts(sums);
  return { member, venue, kind, code, rate, ...counts, amount: formatMoney(costOf(counts.shares, rate)) };
}

function netCounts(sums: readonly FeeSum[]): Omit<Figures, 'amount'> {
  const total = (key: keyof Omit<Figures, 'amount'>): number => sums.reduce((sum, each) => sum + each[key], 0);
  const [brokenFills, brokenShares] = [total('brokenFills'), total('brokenShares')];
  return { fills: total('fills') - brokenFills, shares: total('shares') - brokenShares, brokenFills, brokenShares };
}
