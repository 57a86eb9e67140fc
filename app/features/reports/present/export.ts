import { type Sheet, toCsv, toXlsx } from '../../../formats/tables/export.ts';
import { formatTime, type Nanos } from '../../../runtime/time/instant.ts';
import { VERSION } from '../../../runtime/version.ts';
import type { ExportFormat } from '../statistics/vocabulary.ts';
import { REPORT_TITLE, type ReportDocument, tablesOf } from './document.ts';
import { bare, type FigureColumn, type FigureTable, isMoney, isPercent } from './vocabulary.ts';

/** Without it, Excel reads UTF-8 as a Windows code page, and the buckets' headings as nonsense. */
const BYTE_ORDER_MARK = '\uFEFF';

export async function exportReport(
  report: ReportDocument,
  format: ExportFormat,
  now: Nanos,
): Promise<Uint8Array | string> {
  const prepared = `${formatTime(now).slice(0, 16).replace('T', ' ')} Eastern, by RPI Console ${VERSION}`;
  const document: ReportDocument = { ...report, scope: [...report.scope, ['Prepared', prepared]] };
  if (format === 'pdf') return (await import('./pdf.ts')).reportPdf(document, now);
  const tables = tablesOf(document);
  const about = aboutSheet(document);
  if (format === 'xlsx') return toXlsx([about, ...tables.map(sheetOf)]);
  const blocks = tables.map((table) => {
    const { columns, rows } = sheetOf(table);
    return toCsv([{ key: table.title }], []) + toCsv(columns, rows);
  });
  return BYTE_ORDER_MARK + [toCsv(about.columns, about.rows), ...blocks].join('\n');
}

function aboutSheet(document: ReportDocument): Sheet {
  const notes = tablesOf(document).map(({ title, note, needs }) => [title, needs ? `${note} ${needs}` : note]);
  const cautions = document.cautions.map((text) => ['Caution', text]);
  return {
    name: 'About',
    columns: [
      { key: '0', title: REPORT_TITLE },
      { key: '1', title: '' },
    ],
    rows: [...document.scope, ...cautions, ...document.headlines, ...notes],
  };
}

function sheetOf({ name, stub, columns, rows }: FigureTable): Sheet {
  return {
    name,
    columns: [
      { key: '0', title: stub, kind: 'text' },
      ...columns.map((column, at) => ({ key: String(at + 1), title: headingOf(column), kind: 'number' as const })),
    ],
    rows: rows.map(({ label, cells }) => [label, ...columns.map(({ unit }, at) => bare(cells[at], unit))]),
  };
}

function headingOf({ title, unit }: FigureColumn): string {
  if (isPercent(unit)) return `${title} (%)`;
  if (isMoney(unit)) return `${title} ($)`;
  return unit === 'time' ? `${title} (seconds)` : title;
}
