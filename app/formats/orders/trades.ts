import type { Side } from '../../../engine/commands.ts';
import { type Price, parsePrice } from '../../../engine/price.ts';
import { SIDE, symbolOf } from '../../protocol/orders/commands.ts';
import { type LoggedReport, roleOf } from '../../protocol/orders/logged.ts';
import type { CommandRecord, FileRecord, Origin, Recorded, RecordedRecord } from '../common/records.ts';
import { quoted } from '../input/file.ts';
import { Amendments } from './amendments.ts';
import { areTogether, disputedTrades, type Half, isSameTrade, tradeOf } from './halves.ts';
import type { LogFiles } from './log-files.ts';
import type { LoggedOrder } from './logged-orders.ts';
import { dayOf, isWithin, keyOf, Recent, WINDOW } from './window.ts';

type Held = FileRecord | Half | { readonly kind: 'amendment'; readonly resolve: () => RecordedRecord | undefined };

const MOST_ALIKE = 200;
const NEIGHBOURS = 10;

/** Holds records back until the two reports of each trade have been joined, and copies of them dropped. */
export class Trades {
  readonly #files: LogFiles;
  readonly #amendments: Amendments;
  readonly #held: Held[] = [];
  /** The price of each fill that has been read. */
  readonly #seen = new Recent<Price>();
  /** Halves that wait for the other party's report, by ExecID and by likeness. */
  readonly #byExecId = new Map<string | undefined, Half>();
  readonly #byLikeness = new Map<string, Half[]>();
  #latest: Half['after'] = [];
  /** Members with orders in the logs, and whether their reports are there too. */
  readonly #isReported = new Map<string, boolean>();
  #hasStatedOrders = false;
  #gapsHeld = 0;

  /** `amended` holds the ExecIDs that a break or a correction names. */
  constructor(files: LogFiles, amended: ReadonlySet<string>) {
    this.#files = files;
    this.#amendments = new Amendments(files, amended);
  }

  /** A gap, or a session line in a log. */
  stated(record: FileRecord): void {
    if (record.kind === 'gap') this.#gapsHeld++;
    if (record.kind !== 'command') this.#held.push(record);
    else {
      this.#hasStatedOrders ||= record.command.type === 'order';
      this.requested(record);
    }
  }

  requested(record: CommandRecord): void {
    const { command } = record;
    if (command.type === 'order' && !this.#isReported.has(command.member)) this.#isReported.set(command.member, false);
    this.#latest = [record, this.#latest[0]];
    this.#held.push(record);
  }

  recorded(origin: Origin, member: string, recorded: Recorded | undefined): void {
    this.#isReported.set(member, true);
    if (recorded) this.#held.push({ kind: 'recorded', ...origin, recorded });
  }

  amendment(report: LoggedReport, order: LoggedOrder, origin: Origin): void {
    this.#held.push({ kind: 'amendment', resolve: () => this.#amendments.resolve(report, order, origin) });
  }

  fill(report: LoggedReport, order: LoggedOrder, origin: Origin): void {
    this.#isReported.set(order.member, true);
    const half = this.#halfOf(report, order, origin);
    if (!half || this.#isRepeat(half)) return;
    this.#held.push(half);
    const named = report.execId === undefined ? undefined : this.#byExecId.get(report.execId);
    const likeness = keyOf(half.qty, half.price);
    const alike = this.#byLikeness.get(likeness) ?? [];
    // Not every venue gives the two reports one ExecID.
    const other =
      named && isSameTrade(named, half) && isWithin(5, named.origin.time, origin.time)
        ? named
        : alike.find((each) => isSameTrade(each, half) && areTogether(each, half));
    if (other) [half.other, other.other, half.isSecond] = [other, half, true];
    else {
      this.#byExecId.set(report.execId, half);
      this.#byLikeness.set(likeness, [...alike.filter((each) => !each.other).slice(-MOST_ALIKE), half]);
    }
  }

  release(isEnd: boolean): FileRecord[] {
    const records: FileRecord[] = [];
    const count = Math.max(0, this.#held.length - (isEnd ? 0 : WINDOW / 2));
    for (const [at, held] of this.#held.slice(0, count).entries()) {
      if (held.kind === 'half') {
        if (!held.other) this.#joinDisputed(held, at);
        records.push(...this.#recordsOf(held));
      } else {
        const record = held.kind === 'amendment' ? held.resolve() : held;
        if (record?.kind === 'gap') this.#gapsHeld--;
        if (record) records.push(record);
      }
    }
    this.#held.splice(0, count);
    return records;
  }

  /** Two reports that are left over side by side, and differ only in price, are of one trade. */
  #joinDisputed(half: Half, at: number): void {
    const other = this.#held
      .slice(at + 1, at + 1 + NEIGHBOURS)
      .filter((held) => held.kind === 'half')
      .find((each) => !each.other && each.qty === half.qty && isSameTrade(half, each) && areTogether(half, each));
    if (other && other.order.member !== half.order.member)
      [half.other, other.other, other.isSecond] = [other, half, true];
  }

  #halfOf(report: LoggedReport, order: LoggedOrder, origin: Origin): Half | undefined {
    const { qty, price: text = '', terms, liquidity } = report;
    const price = parsePrice(text.replace(/(?<=\.\d{4})\d+$/, ''));
    const symbol = order.isEntered ? order.symbol : (symbolOf(terms) ?? order.symbol);
    if (liquidity?.[0] === 'X') {
      this.#files.warn(origin, 'fills on other markets, of orders that were routed, are no part of the audit.');
      return undefined;
    }
    if (!qty || typeof price === 'string' || price <= 0 || !symbol) {
      const lack = !qty ? 'no size (LastShares)' : symbol ? `no price (LastPx is ${quoted(text)})` : 'no symbol';
      this.#files.warn(origin, `a fill has ${lack}, so it is left out, as are any like it.`, lack.slice(0, 8));
      this.#files.count(origin, 'unreadFills');
      return undefined;
    }
    if (parsePrice(text) === 'too-fine')
      this.#files.warn(origin, 'a fill is priced finer than $0.0001, and is cut to that.');
    const side: Side | undefined = (terms.Side?.length === 1 ? SIDE[terms.Side] : undefined) ?? order.side;
    const [after] = this.#latest;
    const isIncoming = after !== undefined && 'id' in after.command && after.command.id === order.id;
    const role = roleOf(report);
    const takes = role ? role === 'taker' : isIncoming && isWithin(1, after.time, origin.time);
    return { kind: 'half', report, order, origin, symbol, side, qty, price, takes, after: this.#latest };
  }

  #isRepeat({ report, order, origin, qty, price }: Half): boolean {
    const key = keyOf(dayOf(origin.time), order.id, report.execId ?? `${origin.time} ${report.leaves}`, qty);
    const known = this.#seen.get(key);
    if (known === undefined) this.#seen.set(key, price);
    else this.#files.count(origin, 'repeats');
    if (known !== undefined && known !== price) {
      const text = `execution ${report.execId} of order ${order.id} comes twice, at different prices. The first is kept.`;
      this.#files.warn(origin, text);
    }
    return known !== undefined;
  }

  /** A trade takes the place of the incoming order's report. */
  #recordsOf(half: Half): RecordedRecord[] {
    const { other, report, origin } = half;
    if (this.#byExecId.get(report.execId) === half) this.#byExecId.delete(report.execId);
    const likeness = keyOf(half.qty, half.price);
    const alike = this.#byLikeness.get(likeness);
    if (alike?.[0] === half) alike.shift();
    if (alike?.length === 0) this.#byLikeness.delete(likeness);
    if (other && !takesFrom(half, other)) return [];

    const isAgreed = !other || (other.qty === half.qty && other.price === half.price);
    const [taker, maker] = other || half.takes ? [half, other] : [undefined, half];
    const isAlone = !other && !this.#mayHoldOtherSide(half);
    const trades = isAgreed ? [tradeOf(taker, maker, isAlone)] : disputedTrades(taker, maker);
    return trades.map((trade, index) => ({
      kind: 'recorded',
      ...(index > 0 && other ? other.origin : origin),
      recorded: index > 0 ? trade : this.#amendments.watch(trade, other ? [half, other] : [half]),
    }));
  }

  /** Whether the other party to a lone report could be an order that the logs hold, whose own report they lack. */
  #mayHoldOtherSide({ order }: Half): boolean {
    if (this.#hasStatedOrders || (this.#gapsHeld > 0 && this.#isReported.size > 1)) return true;
    for (const [member, isReported] of this.#isReported) if (!isReported && member !== order.member) return true;
    return false;
  }
}

function takesFrom(half: Half, other: Half): boolean {
  if (half.takes !== other.takes) return half.takes;
  const [role, otherRole] = [roleOf(half.report), roleOf(other.report)];
  return role === otherRole ? half.isSecond === true : role === 'taker' || otherRole === 'maker';
}
