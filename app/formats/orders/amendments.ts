import { type Price, parsePrice } from '../../../engine/price.ts';
import type { LoggedReport } from '../../protocol/orders/logged.ts';
import type { Origin, RecordedRecord, RecordedTrade } from '../common/records.ts';
import { quoted } from '../input/file.ts';
import type { Half } from './halves.ts';
import type { LogFiles } from './log-files.ts';
import type { LoggedOrder } from './logged-orders.ts';

interface Watched {
  readonly trade: RecordedTrade;
  readonly orders: readonly LoggedOrder[];
  price: Price;
  qty: number;
  isBroken?: true;
}

/** Finds the trade that a break or a correction is about. Each party is told, and it counts once. */
export class Amendments {
  readonly #files: LogFiles;
  readonly #amended: ReadonlySet<string>;
  /** An ExecID may be used again, on another day or another session. */
  readonly #watched = new Map<string, Watched[]>();

  constructor(files: LogFiles, amended: ReadonlySet<string>) {
    this.#files = files;
    this.#amended = amended;
  }

  /** Remembers a trade that a later message may amend, and gives it marked as such. */
  watch(trade: RecordedTrade, halves: readonly Half[]): RecordedTrade {
    const execIds = halves.flatMap(({ report: { execId } }) => (execId && this.#amended.has(execId) ? execId : []));
    if (execIds.length === 0) return trade;
    const { price, qty } = trade;
    const watched: Watched = {
      trade: { ...trade, isAmended: true },
      orders: halves.map(({ order }) => order),
      price,
      qty,
    };
    for (const execId of new Set(execIds)) this.#list(execId, watched);
    return watched.trade;
  }

  resolve(report: LoggedReport, order: LoggedOrder, origin: Origin): RecordedRecord | undefined {
    const { kind, execId, execRefId = '' } = report;
    const named = this.#watched.get(execRefId)?.filter(({ trade }) => (order.symbol ?? trade.symbol) === trade.symbol);
    const watched =
      named?.findLast(({ orders }) => orders.some(({ member }) => member === order.member)) ?? named?.at(-1);
    if (!watched) {
      const what = kind === 'broken' ? 'break' : 'correction';
      this.#files.warn(origin, `a ${what} names execution ${quoted(execRefId)}, which is not in the files.`, what);
      return undefined;
    }
    const { trade, isBroken } = watched;
    if (isBroken) return undefined;
    if (kind === 'broken') {
      watched.isBroken = true;
      return { kind: 'recorded', ...origin, recorded: { type: 'amended', trade, change: -watched.qty } };
    }
    // A later amendment may name this one.
    if (execId) this.#list(execId, watched);
    const [price, qty] = [parsePrice(report.price ?? ''), report.qty || watched.qty];
    if (typeof price === 'string') {
      this.#files.warn(origin, `a correction has no price (${quoted(report.price ?? '')}), and is left out.`, 'price');
      return undefined;
    }
    if (price === watched.price && qty === watched.qty) return undefined;
    const change = qty - watched.qty;
    Object.assign(watched, { price, qty });
    return { kind: 'recorded', ...origin, recorded: { type: 'amended', trade, change, corrected: { price, qty } } };
  }

  #list(execId: string, watched: Watched): void {
    const others = this.#watched.get(execId) ?? [];
    others.push(watched);
    this.#watched.set(execId, others);
  }
}
