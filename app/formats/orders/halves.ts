import type { Side } from '../../../engine/commands.ts';
import type { Price } from '../../../engine/price.ts';
import { type LoggedReport, roleOf } from '../../protocol/orders/logged.ts';
import type { CommandRecord, Origin, RecordedTrade } from '../common/records.ts';
import type { LoggedOrder } from './logged-orders.ts';
import { isWithin } from './window.ts';

/** One party's report of a trade. */
export interface Half {
  readonly kind: 'half';
  readonly report: LoggedReport;
  readonly order: LoggedOrder;
  readonly origin: Origin;
  readonly symbol: string;
  readonly side: Side | undefined;
  readonly qty: number;
  readonly price: Price;
  /** Its order came in, by the report's word or else because it had just been sent. */
  readonly takes: boolean;
  /** The latest command before it, and the one before that. */
  readonly after: readonly [CommandRecord?, CommandRecord?];
  other?: Half;
  isSecond?: boolean;
}

/** Whether `half` could be the other party's report to one that is `waiting`. */
export function isSameTrade(waiting: Half, half: Half): boolean {
  const role = roleOf(half.report);
  return (
    !waiting.other &&
    waiting.order !== half.order &&
    waiting.symbol === half.symbol &&
    (waiting.side !== half.side || half.side === undefined) &&
    (role === undefined || role !== roleOf(waiting.report))
  );
}

/** Whether nothing happened between two reports, but for the incoming order's own entry. */
export function areTogether(first: Half, second: Half): boolean {
  const [latest, earlier] = second.after;
  const isOwn = latest !== undefined && 'id' in latest.command && latest.command.id === second.order.id;
  if (first.origin.time !== undefined && first.origin.time === second.origin.time) return true;
  return (
    isWithin(5, first.origin.time, second.origin.time) &&
    (first.after[0] === latest || (isOwn && first.after[0] === earlier))
  );
}

/** `isAlone` says that a party with no report is not among the logs' orders at all. */
export function tradeOf(taker: Half | undefined, maker: Half | undefined, isAlone = false): RecordedTrade {
  const { symbol, qty, price, report } = (taker ?? maker) as Half;
  const isMissing = (half: Half | undefined): boolean => (half ? !half.order.isEntered : isAlone);
  return {
    type: 'trade',
    symbol,
    qty,
    price,
    taker: taker?.order.id ?? null,
    maker: maker?.order.id ?? null,
    execId: report.execId,
    logged: {
      side: taker?.side ?? (maker?.side && (maker.side === 'buy' ? 'sell' : 'buy')),
      isRpi: maker?.report.liquidity?.[1] === 'E' || maker?.report.terms.ExtExecInst === 'T',
      isTypeOne: taker?.report.terms.ExtExecInst === 'P',
      taker: { member: taker?.order.member, orderId: taker?.order.orderId, isMissing: isMissing(taker) },
      maker: { member: maker?.order.member, orderId: maker?.order.orderId, isMissing: isMissing(maker) },
    },
  };
}

/** Reports that disagree stay apart, so that the audit sees both. */
export function disputedTrades(taker: Half | undefined, maker: Half | undefined): RecordedTrade[] {
  const second = tradeOf(undefined, maker);
  return [tradeOf(taker, undefined), { ...second, logged: second.logged && { ...second.logged, isDisputed: true } }];
}
