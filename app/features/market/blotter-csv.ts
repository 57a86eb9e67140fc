import { formatPrice, type Price } from '../../../engine/price.ts';
import { toCsv } from '../../formats/tables/export.ts';
import { kindOf } from '../../runtime/wording.ts';
import type { Fill, OpenOrder, Reject } from './blotter.ts';

/** Each heading, and how its cell is read from a row. */
type Layout<Row> = Readonly<Record<string, (row: Row) => unknown>>;

const decimal = (price: Price | null | undefined): string | undefined =>
  price == null ? undefined : formatPrice(price);

export const OPEN_ORDERS: Layout<OpenOrder> = {
  Entered: (order) => order.entered.time,
  Order: (order) => order.id,
  Symbol: (order) => order.symbol,
  Side: (order) => order.side,
  Short: (order) => order.entered.short,
  Type: (order) => kindOf(order.entered),
  Shares: (order) => order.qty,
  Open: (order) => order.leaves,
  Limit: (order) => decimal(order.limit),
  Ranked: (order) => decimal(order.ranked),
  Account: (order) => order.entered.account,
  Port: (order) => order.port,
};

export const FILLS: Layout<Fill> = {
  Time: (fill) => fill.time,
  Trade: (fill) => fill.tradeId,
  Order: (fill) => fill.order,
  Symbol: (fill) => fill.symbol,
  Side: (fill) => fill.side,
  Shares: (fill) => fill.qty,
  Price: (fill) => decimal(fill.price),
  Liquidity: (fill) => fill.liquidity,
  Contra: (fill) => fill.contra,
  'Resting interest': (fill) => fill.interest,
  'Retail type': (fill) => fill.retail,
  'Improvement a share': (fill) => decimal(fill.improvement),
  'Broken at': (fill) => fill.broken?.time,
  'Broken because': (fill) => fill.broken?.reason,
};

const termOf = (key: string) => (reject: Reject) => Reflect.get(reject.command, key);

export const REJECTS: Layout<Reject> = {
  Time: (reject) => reject.time,
  Request: (reject) => reject.command.type,
  Order: (reject) => reject.order,
  Symbol: termOf('symbol'),
  Side: termOf('side'),
  Shares: termOf('qty'),
  Limit: termOf('price'),
  Source: (reject) => reject.source,
  Reason: (reject) => reject.reason,
  Text: (reject) => reject.text,
};

export async function* csvOf<Row>(layout: Layout<Row>, slices: AsyncIterable<readonly Row[]>): AsyncGenerator<string> {
  const readers = Object.entries(layout);
  const columns = readers.map(([key]) => ({ key }));
  const cellsOf = (row: Row): object => Object.fromEntries(readers.map(([key, read]) => [key, read(row)]));
  yield toCsv(columns, []);
  for await (const rows of slices) yield toCsv(columns, rows.map(cellsOf), { header: false });
}
