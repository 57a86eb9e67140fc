import { type Decimal, formatPrice } from '../../../../engine/price.ts';
import { storedSpellings } from '../../../protocol/symbology.ts';
import { conditions } from '../../../replay/filter/sql.ts';
import type { Filter } from '../../../replay/filter/vocabulary.ts';
import type { Db } from '../../../store/database.ts';
import { type Figures, figuresOf, perShare, sharesExecuted } from './figures.ts';
import { type MarkOutFigures, markOutFiguresOf } from './mark-out-figures.ts';
import { ALL } from './report-store.ts';
import { ratio, Sums } from './sums.ts';

/** A member that entered a Retail Order, or had one filled. */
export interface RmoFigures extends Omit<Figures, 'buckets'> {
  readonly member: string;
  /** Its part of the report's shares executed. */
  readonly shareOfProgram: number | null;
  readonly markOuts: readonly MarkOutFigures[];
}

/** A member on the other side of a Program fill. */
export interface ProviderFigures {
  readonly member: string;
  readonly fills: number;
  readonly shares: number;
  readonly shareOfProgram: number | null;
  readonly improvement: Decimal;
  readonly improvementPerShare: Decimal | null;
}

const PROVIDER_FILLS = 'provider-fills.';

/** Most shares executed first. `whole` is the sums of them all. */
export function rmosOf(db: Db, { symbol = ALL, ...filter }: Filter, whole: Sums, tradingDays: number): RmoFigures[] {
  const [where, values] = conditions(filter);
  // From `days`, so that the primary key finds the symbol's rows without reading every other symbol's.
  const rows = db.prepare<unknown[], { member: string; measures: string }>(
    `SELECT member, measures FROM days CROSS JOIN runs ON id = days.run CROSS JOIN sums USING (run, day)
     WHERE symbol IN (?, ?) AND member <> ? AND ${where}`,
  );
  const members = new Map<string, Sums>();
  for (const { member, measures } of rows.iterate(storedSpellings(symbol), ALL, values)) {
    members.set(member, (members.get(member) ?? new Sums()).include(Sums.parse(measures)));
  }
  return Array.from(members, ([member, sums]): RmoFigures => {
    const { buckets: _, ...figures } = figuresOf(sums, tradingDays);
    const shareOfProgram = ratio(sharesExecuted(sums), sharesExecuted(whole));
    return { member, ...figures, shareOfProgram, markOuts: markOutFiguresOf(sums, 'retail') };
  }).sort((a, b) => b.sharesExecuted - a.sharesExecuted || byName(a, b));
}

/** Most shares first. */
export function providersOf(sums: Sums): ProviderFigures[] {
  return sums
    .measures()
    .filter((measure) => measure.startsWith(PROVIDER_FILLS))
    .map((measure): ProviderFigures => {
      const member = measure.slice(PROVIDER_FILLS.length);
      const [shares, improvement] = [sums.get(`provider-shares.${member}`), sums.get(`provider-improvement.${member}`)];
      return {
        member,
        fills: Number(sums.get(measure)),
        shares: Number(shares),
        shareOfProgram: ratio(shares, sharesExecuted(sums)),
        improvement: formatPrice(improvement),
        improvementPerShare: perShare(improvement, shares),
      };
    })
    .sort((a, b) => b.shares - a.shares || byName(a, b));
}

function byName(a: { readonly member: string }, b: { readonly member: string }): number {
  return a.member < b.member ? -1 : 1;
}
