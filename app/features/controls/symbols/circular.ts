import type { Rulebook } from '../../../../engine/rulebooks.ts';
import { Pdf } from '../../../formats/pdf/pdf.ts';
import { type Column, toCsv, toXlsx } from '../../../formats/tables/export.ts';
import { longDay } from '../../../runtime/calendar/days.ts';
import type { Day } from '../../../runtime/time/instant.ts';
import type { CIRCULAR_FORMATS } from '../common/vocabulary.ts';
import type { Listing } from './listings.ts';

export interface Circular {
  readonly format: (typeof CIRCULAR_FORMATS)[number];
  readonly rulebook: Rulebook;
  readonly issuedOn: Day;
  readonly effectiveDay: Day;
}

const SYMBOLS_A_LINE = 8;

/** The import reads these headings, so an exported list can be edited and brought back. */
const COLUMNS: readonly Column[] = [
  { key: 'symbol', title: 'Symbol' },
  { key: 'tick', title: 'Tick', kind: 'money' },
  { key: 'roundLot', title: 'Round lot' },
  { key: 'eligible', title: 'Eligible' },
];

/** The information circular that tells members which securities are in the Program. */
export async function circularOf(circular: Circular, listings: readonly Listing[]): Promise<string | Uint8Array> {
  const eligible = listings.filter((listing) => listing.eligible);
  if (circular.format === 'pdf') return print(circular, eligible);
  const rows = eligible.map((listing) => ({ ...listing, eligible: 'Yes' }));
  if (circular.format === 'csv') return toCsv(COLUMNS, rows);
  return toXlsx([{ name: `Eligible from ${circular.effectiveDay}`, columns: COLUMNS, rows }]);
}

function print({ rulebook, issuedOn, effectiveDay }: Circular, eligible: readonly Listing[]): Promise<Uint8Array> {
  const title = `${rulebook.venue} Information Circular`;
  const lines = Array.from({ length: Math.ceil(eligible.length / SYMBOLS_A_LINE) }, (_, line) =>
    Array.from({ length: SYMBOLS_A_LINE }, (_, at) => eligible[line * SYMBOLS_A_LINE + at]?.symbol ?? ''),
  );
  const pdf = new Pdf({ title, footer: `${title}, effective ${effectiveDay}`, created: new Date(issuedOn) })
    .title(title)
    .facts([
      ['To', 'Members'],
      ['Subject', `Securities included in the Program under Rule ${rulebook.rule}`],
      ['Issued', longDay(issuedOn)],
      ['Effective', longDay(effectiveDay)],
      ['Securities', eligible.length.toLocaleString('en-US')],
    ])
    .paragraph('The securities below are included in the Program from the effective day, until a later circular.');
  if (rulebook.subDollarRpi !== 'trades') pdf.paragraph('The Program is limited to trades at $1.00 a share or more.');
  return pdf.table(Array(SYMBOLS_A_LINE).fill({ title: 'Symbol' }), lines).finish();
}
