import type { Decimal } from '../../../../engine/price.ts';
import { perShare } from './figures.ts';
import type { FlowTotals, HorizonTotals } from './mark-outs.ts';
import { type Measure, ratio, type Sums } from './sums.ts';
import { type Flow, MARK_OUT_SECONDS } from './vocabulary.ts';

/** A flow's fills at one horizon. A positive figure means that the midpoint went the taker's way. */
export interface MarkOutFigures {
  readonly seconds: number;
  /** The next four add up to it. */
  readonly fills: number;
  readonly measured: number;
  readonly noMidpoint: number;
  readonly tooLate: number;
  readonly untimed: number;
  /** Those of the measured fills, as is everything below. */
  readonly shares: number;
  readonly markOutPerShare: Decimal | null;
  readonly markOutBps: number | null;
  readonly movePerShare: Decimal | null;
  readonly moveBps: number | null;
}

const TOTALS = ['measured', 'noMidpoint', 'shares', 'value', 'markOut', 'move'] as const;

const measuresOf = (flow: Flow): (readonly [keyof HorizonTotals, Measure])[][] =>
  MARK_OUT_SECONDS.map((seconds) => TOTALS.map((name) => [name, `${flow}-flow.${seconds}.${name}`]));

/** Spelled once, since a day saves them for every symbol and RMO. */
const MEASURES = { retail: measuresOf('retail'), other: measuresOf('other') };

export function countMarkOuts(sums: Sums, flow: Flow, { fills, untimed, horizons }: FlowTotals): void {
  sums.add(`${flow}-flow.fills`, BigInt(fills));
  if (untimed > 0) sums.add(`${flow}-flow.untimed`, BigInt(untimed));
  for (const [at, totals] of horizons.entries()) {
    for (const [name, measure] of MEASURES[flow][at] ?? []) if (totals[name]) sums.add(measure, BigInt(totals[name]));
  }
}

export function markOutFiguresOf(sums: Sums, flow: Flow): MarkOutFigures[] {
  const fills = Number(sums.get(`${flow}-flow.fills`));
  const untimed = Number(sums.get(`${flow}-flow.untimed`));
  return MARK_OUT_SECONDS.map((seconds) => {
    const total = (name: keyof HorizonTotals): bigint => sums.get(`${flow}-flow.${seconds}.${name}`);
    const [measured, noMidpoint] = [Number(total('measured')), Number(total('noMidpoint'))];
    const twiceShares = 2n * total('shares');
    return {
      seconds,
      fills,
      measured,
      noMidpoint,
      tooLate: fills - measured - noMidpoint - untimed,
      untimed,
      shares: Number(total('shares')),
      markOutPerShare: perShare(total('markOut'), twiceShares),
      markOutBps: ratio(10_000n * total('markOut'), total('value')),
      movePerShare: perShare(total('move'), twiceShares),
      moveBps: ratio(10_000n * total('move'), total('value')),
    };
  });
}
