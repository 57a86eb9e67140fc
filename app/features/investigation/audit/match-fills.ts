import type { TradeEvent } from '../../../../engine/events.ts';
import type { Origin, Recorded } from '../../../formats/common/records.ts';

export type RecordedTrade = Extract<Recorded, { type: 'trade' }> & Origin;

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

type Term = 'taker' | 'maker' | 'price';
type Party = Exclude<Term, 'price'>;

const PARTIES: readonly Party[] = ['taker', 'maker'];
const TERMS: readonly Term[] = [...PARTIES, 'price'];

/** A party that a report does not name is taken to be the one that the rules give. */
function statedIn<Some extends Term>(report: RecordedTrade, terms: readonly Some[]): Some[] {
  return terms.filter((term) => report[term] !== null);
}

/** What a report must share with a trade to be paired with it, from the closest likeness to the loosest. */
const PASSES: readonly (readonly [(report: RecordedTrade) => Term[], Mismatch['kind'] | undefined])[] = [
  [(report) => statedIn(report, TERMS), undefined],
  [(report) => statedIn(report, PARTIES), 'wrong-price'],
  [(report) => statedIn(report, ['taker']), 'wrong-counterparty'],
  [() => ['maker'], 'wrong-counterparty'],
];

export function fillsAgree(recorded: readonly RecordedTrade[], ruled: readonly TradeEvent[]): boolean {
  if (recorded.length !== ruled.length) return false;
  return recorded.every((report, index) => {
    const trade = ruled[index];
    return report.qty === trade?.qty && statedIn(report, TERMS).every((term) => report[term] === trade[term]);
  });
}

/** Pairs one command's recorded trades with those of the rules, share by share, whatever their order or grouping. */
export function compareFills(recorded: readonly RecordedTrade[], ruled: readonly TradeEvent[]): FillComparison {
  const accounts = ruled.map((trade): Account => ({ ruled: trade, taker: trade.qty, maker: trade.qty }));
  const reports = recorded.map((trade) => ({ trade, left: trade.qty }));
  const mismatches: Mismatch[] = [];
  const queues = new Queues(accounts);
  for (const [termsOf, kind] of PASSES) {
    for (const report of reports.filter(({ left }) => left > 0)) {
      const queue = queues.sharing(termsOf(report.trade), report.trade);
      for (let account = queue.at(-1); account && report.left > 0; account = queue.at(-1)) {
        const qty = allocate(account, report.trade, report.left);
        report.left -= qty;
        if (report.left > 0) queue.pop();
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
    // A trade that one party's report shows has filled the other party too.
    fill(trade.taker, taker - unreported);
    fill(trade.maker, maker - unreported);
  }
  return { mismatches, filled };
}

function allocate(account: Account, report: RecordedTrade, wanted: number): number {
  const parties = statedIn(report, PARTIES);
  const qty = Math.min(wanted, ...parties.map((party) => account[party]));
  for (const party of parties) account[party] -= qty;
  return qty;
}

/** A sweep may have thousands of fills, so a report is tried only on accounts that are like it and not used up. */
class Queues {
  readonly #accounts: readonly Account[];
  readonly #groupings = new Map<string, Map<string, Account[]>>();

  constructor(accounts: readonly Account[]) {
    this.#accounts = accounts.toReversed();
  }

  /** Earliest last. Reports that name other parties use up other shares, and so have queues of their own. */
  sharing(terms: readonly Term[], report: RecordedTrade): Account[] {
    const keyOf = (trade: RecordedTrade | TradeEvent): string => JSON.stringify(terms.map((term) => trade[term]));
    const name = `${terms} for ${statedIn(report, PARTIES)}`;
    const grouping = this.#groupings.get(name) ?? Map.groupBy(this.#accounts, ({ ruled }) => keyOf(ruled));
    this.#groupings.set(name, grouping);
    return grouping.get(keyOf(report)) ?? [];
  }
}
