import { type OutputFormat, print, printable } from './output.ts';

export interface TableColumn {
  readonly key: string;
  /** The heading for people. Machine formats use the key. */
  readonly title?: string;
  readonly align?: 'right';
  /** The least width, for a table that is printed before all of its rows are known. */
  readonly width?: number;
}

/** Prints rows as they come, in bounded memory. JSON has each row whole; a table and CSV have only `columns`. */
export class RowPrinter {
  readonly #format: OutputFormat;
  #columns: readonly TableColumn[];
  #started = false;

  constructor(format: OutputFormat, columns: readonly TableColumn[]) {
    this.#format = format;
    this.#columns = columns;
  }

  async add(rows: readonly object[]): Promise<void> {
    if (rows.length > 0) await print(await this.#render(rows));
  }

  async end(): Promise<void> {
    if (this.#format === 'json') await print(this.#started ? '\n]\n' : '[]\n');
    else if (!this.#started) await print(await this.#render([]));
  }

  async #render(rows: readonly object[]): Promise<string> {
    const header = !this.#started;
    this.#started = true;
    switch (this.#format) {
      case 'jsonl':
        return rows.map((row) => `${JSON.stringify(row)}\n`).join('');
      case 'json':
        return `${header ? '[' : ','}\n${rows.map((row) => `  ${JSON.stringify(row)}`).join(',\n')}`;
      case 'csv': {
        const { toCsv } = await import('../../formats/tables/export.ts');
        const keys = this.#columns.map(({ key }) => ({ key }));
        return toCsv(keys, rows, { header });
      }
      case 'table':
        this.#columns = fitted(this.#columns, rows);
        return renderTable(this.#columns, rows, header);
    }
  }
}

export async function printRows(
  format: OutputFormat,
  columns: readonly TableColumn[],
  rows: readonly object[],
): Promise<void> {
  const printer = new RowPrinter(format, columns);
  await printer.add(rows);
  await printer.end();
}

/** Aligned columns for people, ending in a line break. */
export function renderTable(columns: readonly TableColumn[], rows: readonly object[], header = true): string {
  const sized = fitted(columns, rows);
  const line = (textOf: (column: TableColumn) => string): string => {
    const cells = sized.map((column) =>
      column.align === 'right' ? textOf(column).padStart(column.width) : textOf(column).padEnd(column.width),
    );
    return `${cells.join('  ').trimEnd()}\n`;
  };
  const body = rows.map((row) => line((column) => cellText(row, column))).join('');
  return header ? line(titleOf) + body : body;
}

function fitted(columns: readonly TableColumn[], rows: readonly object[]): (TableColumn & { width: number })[] {
  return columns.map((column) => {
    const least = Math.max(column.width ?? 0, titleOf(column).length);
    return {
      ...column,
      width: rows.reduce((most: number, row) => Math.max(most, cellText(row, column).length), least),
    };
  });
}

function titleOf({ key, title = key }: TableColumn): string {
  return title;
}

function cellText(row: object, { key }: TableColumn): string {
  return printable(String((row as Record<string, unknown>)[key] ?? '')).replaceAll('\n', ' ');
}
