import { appendFileSync, writeFileSync } from 'node:fs';
import { formatPrice } from '../../../../engine/price.ts';
import { toCsv } from '../../../formats/tables/export.ts';
import { priceImprovement } from '../../../replay/totals/trade-totals.ts';
import type { Fill } from '../statistics/fills.ts';

const KEYS = ['time', 'seq', 'venue', 'symbol', 'member', 'order', 'side', 'orderSize', 'qty', 'price', 'nbb', 'nbo'];
const COLUMNS = [...KEYS, 'improvementPerShare', 'improvement', 'kind', 'stepUp', 'contra'].map((key) => ({ key }));
const ROWS_PER_WRITE = 5_000;

/** Writes any number of fills in bounded memory. */
export function writeFillsCsv(path: string, fills: Iterable<Fill>): void {
  const rows: object[] = [];
  const write = (): void => appendFileSync(path, toCsv(COLUMNS, rows.splice(0), { header: false }));
  writeFileSync(path, toCsv(COLUMNS, []));
  for (const fill of fills) if (rows.push(rowOf(fill)) === ROWS_PER_WRITE) write();
  write();
}

function rowOf(fill: Fill): object {
  return {
    ...fill,
    price: formatPrice(fill.price),
    nbb: fill.nbb && formatPrice(fill.nbb),
    nbo: fill.nbo && formatPrice(fill.nbo),
    improvementPerShare: formatPrice(fill.improvement),
    improvement: formatPrice(priceImprovement(fill)),
  };
}
