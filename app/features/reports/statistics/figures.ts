import { type Decimal, formatPrice } from '../../../../engine/price.ts';
import { type FillGroup, type Measure, ratio, SPREAD_SCALE, type Sums } from './sums.ts';
import { BANDS, type Band, BUCKETS, type FillKind, PROGRAM_KINDS, type StepUp } from './vocabulary.ts';

/** One column of Tables 2 to 5. Shares of a whole run from 0 to 1. */
export interface BucketFigures {
  readonly bucket: string;
  readonly orders: number;
  readonly sharesEntered: number;
  readonly sharesExecuted: number;
  readonly shareOfOrders: number | null;
  readonly shareOfEntered: number | null;
  readonly shareOfExecuted: number | null;
  readonly fillRate: number | null;
}

/** The figures of any run of days. A ratio is `null` where there is nothing to divide by. */
export interface Figures {
  readonly retailOrders: number;
  readonly sharesEntered: number;
  readonly sharesExecuted: number;
  readonly improvement: Decimal;
  readonly improvementPerShare: Decimal | null;
  readonly fillRate: number | null;
  readonly tradingDays: number;
  readonly dailyOrders: number | null;
  readonly dailySharesExecuted: number | null;
  readonly effectiveSpreadBps: number | null;
  readonly quotedSpreadBps: number | null;
  readonly spreadRatio: number | null;
  readonly buckets: readonly BucketFigures[];
}

export interface FillFigures {
  readonly fills: number;
  readonly shares: number;
  readonly improvement: Decimal;
  readonly improvementPerShare: Decimal | null;
  /** What step-ups paid beyond the price of the order that they passed. */
  readonly added: Decimal;
  readonly addedPerShare: Decimal | null;
}

const everyBucket = (name: 'orders' | 'entered' | 'executed'): Measure[] =>
  BUCKETS.map((_, bucket): Measure => `${name}.${bucket}`);

export function sharesExecuted(sums: Sums): bigint {
  return sums.total(everyBucket('executed'));
}

export function improvementOf(sums: Sums): bigint {
  return sums.total(groupsOf(PROGRAM_KINDS, BANDS).map((group): Measure => `${group}.improvement`));
}

export function figuresOf(sums: Sums, tradingDays: number): Figures {
  const orders = sums.total(everyBucket('orders'));
  const entered = sums.total(everyBucket('entered'));
  const executed = sharesExecuted(sums);
  const improvement = improvementOf(sums);
  const spreadWeight = sums.get('spread-shares') * SPREAD_SCALE;
  return {
    retailOrders: Number(orders),
    sharesEntered: Number(entered),
    sharesExecuted: Number(executed),
    improvement: formatPrice(improvement),
    improvementPerShare: perShare(improvement, executed),
    fillRate: ratio(executed, entered),
    tradingDays,
    dailyOrders: ratio(orders, BigInt(tradingDays)),
    dailySharesExecuted: ratio(executed, BigInt(tradingDays)),
    effectiveSpreadBps: ratio(sums.get('effective-spread'), spreadWeight),
    quotedSpreadBps: ratio(sums.get('quoted-spread'), spreadWeight),
    spreadRatio: ratio(sums.get('effective-spread'), sums.get('quoted-spread')),
    buckets: BUCKETS.map(({ label }, at) => ({
      bucket: label,
      orders: Number(sums.get(`orders.${at}`)),
      sharesEntered: Number(sums.get(`entered.${at}`)),
      sharesExecuted: Number(sums.get(`executed.${at}`)),
      shareOfOrders: ratio(sums.get(`orders.${at}`), orders),
      shareOfEntered: ratio(sums.get(`entered.${at}`), entered),
      shareOfExecuted: ratio(sums.get(`executed.${at}`), executed),
      fillRate: ratio(sums.get(`executed.${at}`), sums.get(`entered.${at}`)),
    })),
  };
}

export function fillFiguresOf(sums: Sums, kinds: readonly (FillKind | StepUp)[], bands: readonly Band[]): FillFigures {
  const total = (name: 'fills' | 'shares' | 'improvement' | 'added'): bigint =>
    sums.total(groupsOf(kinds, bands).map((group): Measure => `${group}.${name}`));
  return {
    fills: Number(total('fills')),
    shares: Number(total('shares')),
    improvement: formatPrice(total('improvement')),
    improvementPerShare: perShare(total('improvement'), total('shares')),
    added: formatPrice(total('added')),
    addedPerShare: perShare(total('added'), total('shares')),
  };
}

function groupsOf(kinds: readonly (FillKind | StepUp)[], bands: readonly Band[]): FillGroup[] {
  return kinds.flatMap((kind) => bands.map((band): FillGroup => `${kind}.${band}`));
}

/** Dollars a share to six decimals, with a half rounded away from zero. */
export function perShare(priceUnits: bigint, shares: bigint): Decimal | null {
  if (shares === 0n) return null;
  const isLoss = priceUnits < 0n;
  const millionths = ((isLoss ? -priceUnits : priceUnits) * 200n + shares) / (2n * shares);
  const sign = isLoss && millionths > 0n ? '-' : '';
  return sign + formatPrice(millionths / 100n) + String(millionths % 100n).padStart(2, '0');
}
