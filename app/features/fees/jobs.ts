// What the fees do on worker threads.
import { appendFileSync, writeFileSync } from 'node:fs';
import { type Column, toCsv, toXlsx } from '../../formats/tables/export.ts';
import { ProjectionStore } from '../../replay/projection-store/projection-store.ts';
import { readDatabase } from '../../store/database.ts';
import { Journal, type TradingDay } from '../../store/journal.ts';
import { type FeeSum, feeStore, SUMS_OF_RUN } from './fee-store.ts';
import { FILL_COLUMNS, fillRows } from './fill-rows.ts';
import { FeePricer } from './pricing.ts';
import { type Statement, statementsOf, type VenueSum } from './statements.ts';
import { FEE_KIND_NAMES } from './vocabulary.ts';

interface DaysJob {
  readonly database: string;
  readonly days: readonly TradingDay[];
}

interface StatementsJob extends DaysJob {
  readonly store: string;
}

interface StatementExport extends StatementsJob {
  readonly month: string;
  /** Every member, if none is named. */
  readonly member?: string;
  readonly format: 'csv' | 'xlsx';
  readonly path: string;
}

const STATEMENT_COLUMNS: readonly Column[] = [
  ...['month', 'member', 'venue', 'kind', 'code'].map((key) => ({ key })),
  { key: 'rate', kind: 'money' },
  ...['fills', 'shares', 'brokenFills', 'brokenShares'].map((key) => ({ key })),
  { key: 'amount', kind: 'money' },
];

export async function statements({ store, database, days }: StatementsJob): Promise<Statement[]> {
  const db = readDatabase(database);
  try {
    const pricer = new FeePricer(db);
    const sums: VenueSum[] = [];
    for (const day of days) {
      const stored = feeStore({ feeOf: (trade, role) => pricer.feeOf(day, trade, role) });
      const ofDay = await ProjectionStore.use(store, stored, async (opened) => {
        await opened.catchUp(db, [day]);
        return opened.db.prepare<[number], FeeSum>(SUMS_OF_RUN).all(day.id);
      });
      for (const sum of ofDay) sums.push({ ...sum, venue: day.venue });
    }
    return statementsOf(sums);
  } finally {
    db.close();
  }
}

export async function writeStatements({ month, member, format, path, ...job }: StatementExport): Promise<void> {
  const wanted = (await statements(job)).filter((each) => each.member === (member ?? each.member));
  const rows = wanted.flatMap(({ lines, ...total }) => [
    ...lines.map((line) => ({ ...line, month, kind: FEE_KIND_NAMES[line.kind] })),
    { ...total, month, kind: 'Total' },
  ]);
  const sheet = { name: `Fees ${month}`, columns: STATEMENT_COLUMNS, rows };
  writeFileSync(path, format === 'csv' ? toCsv(STATEMENT_COLUMNS, rows) : await toXlsx([sheet]));
}

export function writeFills({ database, days, member, path }: DaysJob & { member: string; path: string }): void {
  const db = readDatabase(database);
  try {
    const [journal, pricer] = [new Journal(db), new FeePricer(db)];
    writeFileSync(path, toCsv(FILL_COLUMNS, []));
    for (const day of days) {
      for (const rows of fillRows(journal, pricer, day, member)) {
        if (rows.length > 0) appendFileSync(path, toCsv(FILL_COLUMNS, rows, { header: false }));
      }
    }
  } finally {
    db.close();
  }
}
