import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Command, Side } from '../../../engine/commands.ts';
import type { RejectReason, TradeEvent } from '../../../engine/events.ts';
import type { OrderView } from '../../../engine/views.ts';
import { Refusal } from '../../runtime/refusal.ts';
import type { JournalEntry } from '../../store/journal.ts';
import type { HostContext } from '../../venue/feature.ts';
import { portFinder } from '../gateways/public.ts';
import type { Breaks } from './breaks.ts';
import { fillList, rejectList } from './journal-index.ts';
import type { LiveDay } from './live-stats.ts';
import type { Attribution } from './vocabulary.ts';

/** Orders are matched between slices. */
const ROWS_PER_SLICE = 100;

export type OpenOrder = OrderView & { readonly port: string | null };

/** A member's side of a trade. One that was on both sides has two. */
export interface Fill extends Pick<TradeEvent, 'seq' | 'tradeId' | 'symbol' | 'qty' | 'price' | 'interest' | 'retail'> {
  readonly time: string;
  readonly order: string;
  readonly side: Side;
  readonly liquidity: 'added' | 'removed';
  readonly contra: string;
  /** What the Retail Order gained a share, whichever side it was. */
  readonly improvement: TradeEvent['improvement'];
  readonly broken: Attribution | undefined;
}

export interface Reject {
  readonly seq: number;
  readonly time: string;
  readonly order: string;
  readonly source: string;
  readonly command: Command;
  readonly reason: RejectReason;
  readonly text: string;
}

export interface Page {
  readonly offset: number;
  readonly limit: number;
}

export const EVERY_ROW: Page = { offset: 0, limit: Number.POSITIVE_INFINITY };

/** One member's day. Each list comes newest first, in slices. */
export class Blotter {
  readonly #context: Pick<HostContext, 'db' | 'venue' | 'journal'>;
  readonly #breaks: Breaks;
  readonly #portOf: (orderId: string) => string | null;

  constructor(context: Pick<HostContext, 'db' | 'venue' | 'journal'>, breaks: Breaks) {
    this.#context = context;
    this.#breaks = breaks;
    this.#portOf = portFinder(context.db);
  }

  async *openOrders(member: string, symbol: string | undefined, { offset, limit }: Page): AsyncGenerator<OpenOrder[]> {
    const { venue } = this.#context;
    const all = venue.engine.ordersOf(member).reverse();
    const ids =
      symbol === undefined ? all : await collect(this.#slices(all, (id) => (this.#symbolOf(id) === symbol ? id : [])));
    yield* this.#slices(ids.slice(offset, offset + limit), (id) => {
      const order = venue.engine.order(id);
      return order ? { ...order, port: this.#portOf(id) } : [];
    });
  }

  /** The symbol of each open order. */
  openSymbols(member: string): Promise<string[]> {
    return collect(this.#slices(this.#context.venue.engine.ordersOf(member), (id) => this.#symbolOf(id) ?? []));
  }

  portOf(orderId: string): string | null {
    return this.#portOf(orderId);
  }

  fills(today: LiveDay, member: string, page: Page): AsyncGenerator<Fill[]> {
    const breaks = this.#breaks.of(today);
    return this.#rows(today, fillList(member), page, (entry) => fillsIn(entry, member, breaks));
  }

  rejects(today: LiveDay, member: string, page: Page): AsyncGenerator<Reject[]> {
    return this.#rows(today, rejectList(member), page, ({ seq, source, command, events }) =>
      events.flatMap((event) =>
        event.type === 'rejected'
          ? { seq, time: command.time, order: event.id, source, command, reason: event.reason, text: event.text }
          : [],
      ),
    );
  }

  /** The list holds a command once for each row that `rowsOf` finds in it. */
  async *#rows<Row>(
    { dayId, index }: LiveDay,
    list: string,
    { offset, limit }: Page,
    rowsOf: (entry: JournalEntry) => Row[],
  ): AsyncGenerator<Row[]> {
    const seqs = ([] as number[]).concat(...(await Array.fromAsync(index.scan(list, 0, offset + limit))));
    let [readSeq, rows]: [number, Row[]] = [0, []];
    yield* this.#slices(seqs.slice(offset), (seq) => {
      if (seq !== readSeq) {
        rows = this.#context.journal.page(dayId, seq - 1, 1).flatMap(rowsOf);
        // A page may begin in the middle of a command's rows.
        if (readSeq === 0) rows.length -= offset - seqs.indexOf(seq);
        readSeq = seq;
      }
      return rows.pop() ?? [];
    });
  }

  async *#slices<Item, Row>(items: readonly Item[], rowOf: (item: Item) => Row | never[]): AsyncGenerator<Row[]> {
    for (let at = 0; at < items.length; at += ROWS_PER_SLICE) {
      if (at > 0) await nextTurn();
      if (!this.#context.db.open) throw new Refusal('The console is shutting down.');
      yield items.slice(at, at + ROWS_PER_SLICE).flatMap<Row>((item) => rowOf(item));
    }
  }

  #symbolOf(id: string): string | undefined {
    return this.#context.venue.engine.order(id)?.symbol;
  }
}

export async function collect<Row>(slices: AsyncIterable<readonly Row[]>): Promise<Row[]> {
  return (await Array.fromAsync(slices)).flat();
}

function fillsIn(
  { command: { time }, events }: JournalEntry,
  member: string,
  breaks: ReadonlyMap<string, Attribution>,
): Fill[] {
  const fills: Fill[] = [];
  for (const trade of events) {
    if (trade.type !== 'trade') continue;
    const { seq, tradeId, symbol, qty, price, interest, retail, improvement, side } = trade;
    const both = { seq, tradeId, time, symbol, qty, price, interest, retail, improvement, broken: breaks.get(tradeId) };
    if (trade.takerMember === member) {
      fills.push({ ...both, order: trade.taker, side, liquidity: 'removed', contra: trade.makerMember });
    }
    if (trade.makerMember === member) {
      const makerSide = side === 'buy' ? 'sell' : 'buy';
      fills.push({ ...both, order: trade.maker, side: makerSide, liquidity: 'added', contra: trade.takerMember });
    }
  }
  return fills;
}
