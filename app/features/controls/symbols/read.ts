import { basename } from 'node:path';
import type { SymbolCommand } from '../../../../engine/commands.ts';
import { CENT, displayPrice } from '../../../../engine/price.ts';
import { MAX_QTY } from '../../../../engine/rejections.ts';
import { place } from '../../../formats/input/file.ts';
import { readTable, type TableRow, uploaded } from '../../../formats/tables/import.ts';
import { canonicalSymbol } from '../../../protocol/symbology.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import { MAX_LIST_ROWS } from '../common/vocabulary.ts';
import { isListable, NO_SYMBOL } from './listings.ts';

const COLUMNS = {
  symbol: ['ticker', 'ticker symbol', 'nasdaq symbol', 'act symbol', 'cqs symbol', 'security symbol'],
  tick: ['tick size', 'minimum price increment', 'minimum increment', 'minimum pricing increment', 'mpv'],
  'round lot': ['round lot size', 'lot', 'lot size', 'unit of trade'],
  eligible: ['eligibility', 'rpi eligible', 'rpi eligibility', 'program eligible', 'in program', 'rpi'],
} as const;

/** The last line of Nasdaq's symbol directories. */
const TRAILER = /^File Creation Time/i;

export interface ListSource {
  readonly path: string;
  readonly encoding?: string;
}

export interface ListRow {
  readonly line: number;
  /** Only its symbol, as the file has it, if there is a `fault`. */
  readonly command: SymbolCommand;
  readonly fault?: string;
}

/** A symbol list in CSV or xlsx. Every bad row is reported, not only the first. */
export async function readSymbolList({ path, encoding }: ListSource): Promise<{ rows: ListRow[]; warnings: string[] }> {
  const warnings: string[] = [];
  const onWarning = (text: string): void => void warnings.push(text);
  const table = await readTable(await uploaded(path), { columns: COLUMNS, required: ['symbol'], encoding, onWarning });
  const last = table.at(-1);
  if (last && (last.keys().length === 0 || TRAILER.test(last.text('symbol') ?? ''))) table.pop();
  if (table.length === 0) throw new Refusal(`${basename(path)} has a header and no symbols under it.`);
  if (table.length > MAX_LIST_ROWS) throw new Refusal(`${basename(path)} has more than 50,000 rows. Split it.`);
  const lines = new Map<string, number>();
  const rows = table.map((row): ListRow => {
    try {
      const command = commandOf(row);
      const earlier = lines.get(command.symbol);
      if (earlier !== undefined) row.refuse(`${command.symbol} is on line ${earlier} too. Keep one.`);
      lines.set(command.symbol, row.line);
      return { line: row.line, command };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const fault = error.message.split(`${place('', row.line)}: `).at(-1);
      return { line: row.line, command: { type: 'symbol', symbol: row.text('symbol') ?? '' }, fault };
    }
  });
  return { rows, warnings };
}

function commandOf(row: TableRow<keyof typeof COLUMNS>): SymbolCommand {
  const symbol = canonicalSymbol(row.text('symbol') ?? row.missing('symbol'));
  if (!isListable(symbol)) row.refuseCell('symbol', NO_SYMBOL);
  const tick = row.price('tick');
  if (tick !== undefined && tick !== CENT && tick !== CENT / 2) row.refuseCell('tick', 'is neither 0.01 nor 0.005.');
  const roundLot = row.integer('round lot');
  if (roundLot !== undefined && (roundLot < 1 || roundLot > MAX_QTY)) {
    row.refuseCell('round lot', 'is not from 1 to 999,999.');
  }
  return {
    type: 'symbol',
    symbol,
    tick: tick === undefined ? undefined : displayPrice(tick),
    roundLot,
    eligible: eligibilityOf(row),
  };
}

function eligibilityOf(row: TableRow<keyof typeof COLUMNS>): boolean | undefined {
  const word = row.text('eligible')?.toLowerCase();
  if (word === 'eligible') return true;
  return word === 'ineligible' || word === 'not eligible' ? false : row.flag('eligible');
}
