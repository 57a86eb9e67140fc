import type { TradeEvent } from '../../../engine/events.ts';
import type { Origin, Recorded } from '../../formats/records.ts';

export type RecordedTrade = Extract<Recorded, { type: 'trade' }> & Pick<Origin, 'file' | 'line'>;

/** Shares on which the record and the rules disagree. Either may have no trade for them at all. */
export interface Mismatch {
  readonly kind: 'wrong-price' | 'wrong-counterparty' | 'unexpected-fill' | 'missing-fill';
  readonly qty: number;
  readonly recorded?: RecordedTrade;
  readonly ruled?: TradeEvent;
}

export interface FillComparison {
  readonly mismatches: readonly Mismatch[];
  /** The shares that each order traded, going by the record. */
  readonly filled: ReadonlyMap<string, number>;
}

/** A log may hold the two parties' reports apart, or only one, so each party's shares are accounted for by itself. */
interface Account {
  readonly ruled: TradeEvent;
  taker: number;
  maker: number;
}

type Test = (recorded: RecordedTrade, ruled: TradeEvent) => boolean;

const sameTaker: Test = (recorded, ruled) => (recorded.taker ?? ruled.taker) === ruled.taker;
const sameParties: Test = (recorded, ruled) =>
  sameTaker(recorded, ruled) && (recorded.maker ?? ruled.maker) === ruled.maker;
const agree: Test = (recorded, ruled) => sameParties(recorded, ruled) && recorded.price === ruled.price;

/** From the closest likeness to the loosest. */
const PASSES: readonly (readonly [Test, Mismatch['kind'] | undefined])[] = [
  [agree, undefined],
  [sameParties, 'wrong-price'],
  [(recorded, ruled) => sameTaker(recorded, ruled) || recorded.maker === ruled.maker, 'wrong-counterparty'],
];

export function fillsAgree(recorded: readonly RecordedTrade[], ruled: readonly TradeEvent[]): boolean {
  if (recorded.length !== ruled.length) return false;
  return ruled.every((trade, index) => recorded[index]?.qty === trade.qty && agree(recorded[index], trade));
}

/** Pairs one command's recorded trades with those of the rules, share by share, whatever their order or grouping. */
export function compareFills(recorded: readonly RecordedTrade[], ruled: readonly TradeEvent[]): FillComparison {
  const accounts = ruled.map((trade): Account => ({ ruled: trade, taker: trade.qty, maker: trade.qty }));
  const reports = recorded.map((trade) => ({ trade, left: trade.qty }));
  const mismatches: Mismatch[] = [];
  // A sweep may have thousands of fills, so a report that must match on its maker is tried on that maker's alone.
  const byMaker = Map.groupBy(accounts, (account) => account.ruled.maker);
  for (const [test, kind] of PASSES) {
    for (const report of reports) {
      const { maker } = report.trade;
      const candidates = maker === null || kind === 'wrong-counterparty' ? accounts : (byMaker.get(maker) ?? []);
      for (const account of candidates) {
        if (report.left <= 0) break;
        const qty = test(report.trade, account.ruled) ? settle(account, report.trade, report.left) : 0;
        report.left -= qty;
        if (qty > 0 && kind) mismatches.push({ kind, qty, recorded: report.trade, ruled: account.ruled });
      }
    }
  }
  for (const { trade, left } of reports)
    if (left > 0) mismatches.push({ kind: 'unexpected-fill', qty: left, recorded: trade });

  const filled = new Map<string, number>();
  const fill = (id: string | null, qty: number): unknown =>
    id !== null && qty > 0 && filled.set(id, (filled.get(id) ?? 0) + qty);
  for (const { taker, maker, qty } of recorded) for (const id of [taker, maker]) fill(id, qty);
  for (const { ruled: trade, taker, maker } of accounts) {
    const unreported = Math.min(taker, maker);
    if (unreported > 0) mismatches.push({ kind: 'missing-fill', qty: unreported, ruled: trade });
    // One party's report vouches for the other's shares.
    fill(trade.taker, taker - unreported);
    fill(trade.maker, maker - unreported);
  }
  return { mismatches, filled };
}

function settle(account: Account, report: RecordedTrade, wanted: number): number {
  const parties = (['taker', 'maker'] as const).filter((party) => report[party] !== null);
  const qty = Math.min(wanted, ...parties.map((party) => account[party]));
  for (const party of parties) account[party] -= qty;
  return qty;
}
