import { Pdf, type PdfColumn } from '../../../formats/pdf/pdf.ts';
import { millisOf, type Nanos } from '../../../runtime/time/instant.ts';
import { REPORT_TITLE, type ReportDocument, tablesOf } from './document.ts';
import { drawChart } from './pdf-chart.ts';
import { type FigureTable, longestTexts, shown, shownRows } from './vocabulary.ts';

const CHART_HEIGHT = 195;
const HEAD_HEIGHT = 80;
const ROW_HEIGHT = 15.5;
/** The table of a whole market's symbols would bury the report. The spreadsheets have it in full. */
const MOST_SYMBOLS = 100;

const BASIS =
  'Tables 1 to 6 and Charts 1 to 3 follow those of SR-CboeBYX-2018-014, and the split of price improvement follows ' +
  'the kinds of interest in SR-CboeBYX-2025-007. A Retail Order counts once it is accepted. It is executed in the ' +
  'Program to the extent that it trades on arrival at a price that improves on the Protected NBBO. Price ' +
  'improvement is that difference times the shares, summed without rounding. Days are Eastern. A dash marks a ' +
  'figure that does not exist.';

export function reportPdf(document: ReportDocument, now: Nanos): Promise<Uint8Array> {
  const footer = `${REPORT_TITLE}, ${document.span}`;
  const pdf = new Pdf({ title: footer, footer, created: new Date(millisOf(now)), landscape: true });
  pdf.title(REPORT_TITLE);
  for (const caution of document.cautions) pdf.paragraph(caution);
  pdf.facts(document.scope).heading('Totals').facts(document.headlines).note(BASIS);
  for (const chart of document.charts) {
    const hasBars = chart.bars.values.some((value) => value !== null);
    pdf.heading(chart.title, hasBars ? CHART_HEIGHT + 30 : undefined);
    if (hasBars) pdf.figure(CHART_HEIGHT, (page, box) => drawChart(page, box, chart));
    if (chart.note) pdf.note(chart.note);
    else if (!hasBars) pdf.note('Nothing traded in this period.');
  }
  for (const table of tablesOf(document)) addTable(pdf, table === document.tables.rli ? shortened(table) : table);
  return pdf.finish();
}

function shortened(table: FigureTable): FigureTable {
  if (table.rows.length <= MOST_SYMBOLS) return table;
  const note = `${table.note} These are the ${MOST_SYMBOLS} symbols longest on, of ${shown(table.rows.length, 'count')}.`;
  return { ...table, note, rows: table.rows.slice(0, MOST_SYMBOLS) };
}

function addTable(pdf: Pdf, table: FigureTable): void {
  const { title, note, needs, stub, columns, rows } = table;
  const [labelLength = 0, ...figureLengths] = longestTexts(table);
  const figureColumns = columns.map(({ title: heading }, at): PdfColumn => {
    const longestWord = Math.max(...heading.split(' ').map(({ length }) => length));
    return { title: heading, align: 'right', weight: 1.5 + Math.max(figureLengths[at] ?? 0, longestWord, 8) };
  });
  pdf.heading(title, HEAD_HEIGHT + Math.min(rows.length, 8) * ROW_HEIGHT).note(needs ? `${note} ${needs}` : note);
  if (rows.length === 0) pdf.note('There is nothing to list.');
  else {
    // Letters are narrower than digits.
    const stubColumn = { title: stub, weight: 4 + 0.8 * labelLength };
    // Only the last row can be bold, which would mislead where two are compared.
    const hasTotal = rows.at(-1)?.isTotal && !rows.at(-2)?.isTotal;
    pdf.table([stubColumn, ...figureColumns], shownRows(table), { hasTotal });
  }
}
