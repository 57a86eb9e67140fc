import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { type FontName, printableIn, registerFonts } from './fonts.ts';

export interface PdfOptions {
  /** For the reader's title bar. */
  readonly title: string;
  /** Printed on every page, beside its number. */
  readonly footer: string;
  /** The same content and date always give the same bytes. */
  readonly created: Date;
  readonly landscape?: boolean;
}

export interface PdfColumn {
  readonly title: string;
  /** Its share of the page's width, against 1 for a column that gives none. */
  readonly weight?: number;
  readonly align?: 'left' | 'right';
}

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** A line to sign on, with what stands over it, on it and under it. */
export type SignatureBlock = Readonly<Record<'above' | 'mark' | 'below', string>>;

type Style = readonly [font: FontName, size: number, colour: string];
type Row = readonly string[];

const INK = '#1a222c';
const MUTED = '#525f6e';
const RULE = '#c5ccd5';
const MARGIN = 60;
const CELL_PADDING = 3;
/** Enough for a heading and a few lines under it. */
const KEEP_WITH_NEXT = 64;

const SIGNATURE_HEIGHT = 40;

const STYLES = {
  issuer: ['bold', 12, INK],
  title: ['bold', 16, INK],
  heading: ['bold', 11, INK],
  body: ['regular', 9.5, INK],
  label: ['regular', 9.5, MUTED],
  note: ['regular', 8, MUTED],
  cell: ['regular', 8, INK],
  total: ['bold', 8, INK],
  header: ['bold', 7.5, MUTED],
} as const satisfies Record<string, Style>;

/** A US Letter document, written from top to bottom. It holds its thread while it works, so use it in a worker. */
export class Pdf {
  readonly #document: PDFKit.PDFDocument;
  readonly #footer: string;

  constructor({ title, footer, created, landscape }: PdfOptions) {
    this.#footer = footer;
    this.#document = new PDFDocument({
      size: 'LETTER',
      layout: landscape ? 'landscape' : 'portrait',
      margin: MARGIN,
      bufferPages: true,
      lang: 'en-US',
      displayTitle: true,
      // No default font: loading Helvetica's metrics would be wasted.
      font: '',
      info: { Title: title, Creator: 'RPI Console', CreationDate: created },
    });
    registerFonts(this.#document);
  }

  /** The sender's name and details, over a rule. */
  letterhead(name: string, details: string): this {
    this.#flow(STYLES.issuer, name, 2);
    if (details) this.#flow(STYLES.note, details, 2);
    const y = this.#document.y + 3;
    this.#document
      .moveTo(MARGIN, y)
      .lineTo(MARGIN + this.#width, y)
      .lineWidth(1)
      .stroke(INK);
    return this.#space(18);
  }

  /** One or two, side by side, and never split over pages. */
  signatures(blocks: readonly SignatureBlock[]): this {
    const document = this.#document;
    const pitch = this.#width / 2;
    const options = { width: pitch - 24 };
    const heightOf = (text: string): number => document.heightOfString(this.#use(STYLES.body, text), options);
    const height = SIGNATURE_HEIGHT + Math.max(...blocks.map(({ below }) => heightOf(below)));
    this.#space(10).#makeRoom(height);
    const top = document.y;
    for (const [index, { above, mark, below }] of blocks.entries()) {
      const x = MARGIN + index * pitch;
      const line = top + SIGNATURE_HEIGHT - 4;
      document.text(this.#use(STYLES.label, above), x, top, options);
      document.text(this.#use(STYLES.body, mark), x, line - 14, { ...options, height: 12, ellipsis: true });
      document
        .moveTo(x, line)
        .lineTo(x + options.width, line)
        .lineWidth(0.6)
        .stroke(INK);
      document.text(this.#use(STYLES.body, below), x, line + 4, options);
    }
    document.y = top + height;
    return this;
  }

  newPage(): this {
    this.#document.addPage();
    return this;
  }

  title(text: string): this {
    return this.#flow(STYLES.title, text, 6);
  }

  /** It goes to the next page unless `keepWithNext` points are left on this one. */
  heading(text: string, keepWithNext: number = KEEP_WITH_NEXT): this {
    this.#document.y += 8;
    this.#makeRoom(keepWithNext);
    return this.#flow(STYLES.heading, text, 4);
  }

  paragraph(text: string): this {
    return this.#flow(STYLES.body, text, 8);
  }

  /** Small print. */
  note(text: string): this {
    return this.#flow(STYLES.note, text, 8);
  }

  /** Labelled values, one a line. */
  facts(facts: readonly (readonly [label: string, value: string])[]): this {
    const columns = [{ title: '' }, { title: '', weight: 2.2 }];
    for (const fact of facts) this.#row(columns, fact, [STYLES.label, STYLES.body]);
    return this.#space(10);
  }

  /** Cells wrap, and the header is repeated on each page. A total is the last row, in bold. */
  table(columns: readonly PdfColumn[], rows: readonly Row[], { hasTotal = false } = {}): this {
    const titles = columns.map(({ title }) => title);
    const header = (): void => this.#row(columns, titles, [STYLES.header]);
    this.#makeRoom(KEEP_WITH_NEXT / 2);
    header();
    for (const [index, row] of rows.entries()) {
      this.#row(columns, row, [hasTotal && index === rows.length - 1 ? STYLES.total : STYLES.cell], header);
    }
    return this.#space(10);
  }

  /** Lends the page, and a box of this height on it, for a chart. Fonts are `regular` and `bold`. */
  figure(height: number, draw: (document: PDFKit.PDFDocument, box: Box) => void): this {
    this.#makeRoom(height);
    const box = { x: MARGIN, y: this.#document.y, width: this.#width, height };
    this.#use(STYLES.note);
    draw(this.#document.save(), box);
    this.#document.restore().y = box.y + height;
    return this.#space(10);
  }

  finish(): Promise<Uint8Array> {
    const { count } = this.#document.bufferedPageRange();
    for (let index = 0; index < count; index++) this.#printFooter(index, count);
    this.#document.end();
    return buffer(this.#document);
  }

  get #width(): number {
    return this.#document.page.width - 2 * MARGIN;
  }

  #use([font, size, colour]: Style, text = ''): string {
    this.#document.font(font).fontSize(size).fillColor(colour);
    return printableIn(font, text);
  }

  #space(points: number): this {
    this.#document.y += points;
    return this;
  }

  #flow(style: Style, text: string, spaceAfter: number): this {
    this.#document.text(this.#use(style, text), MARGIN, this.#document.y, { width: this.#width, lineGap: 2 });
    return this.#space(spaceAfter);
  }

  /** Whether it took a new page. */
  #makeRoom(height: number): boolean {
    const isFull = this.#document.y + height > this.#document.page.maxY();
    if (isFull) this.#document.addPage();
    return isFull;
  }

  #row(columns: readonly PdfColumn[], row: Row, styles: readonly [Style, ...Style[]], onNewPage?: () => void): void {
    const document = this.#document;
    const unit = this.#width / columns.reduce((sum, { weight = 1 }) => sum + weight, 0);
    let left = MARGIN;
    const cells = columns.map(({ weight = 1, align }, index) => {
      const style = styles[index] ?? styles[0];
      const text = this.#use(style, row[index]);
      const options = { width: weight * unit - 2 * CELL_PADDING, align };
      const x = left + CELL_PADDING;
      left += weight * unit;
      return { style, text, options, x, height: document.heightOfString(text, options) };
    });
    // The tallest cell goes last, so that one longer than a page can run on to the next.
    const isOverlong = cells.some(({ height }) => height > document.page.maxY() - MARGIN - KEEP_WITH_NEXT);
    if (isOverlong) cells.sort((a, b) => a.height - b.height);
    const height = Math.max(...cells.map((cell) => cell.height)) + 2 * CELL_PADDING;
    if (this.#makeRoom(isOverlong ? KEEP_WITH_NEXT : height)) onNewPage?.();

    const page = document.page;
    const top = document.y;
    for (const { style, text, options, x } of cells) {
      this.#use(style);
      document.text(text, x, document.page === page ? top + CELL_PADDING : document.y, options);
    }
    document.y = isOverlong ? document.y + CELL_PADDING : top + height;
    document.moveTo(MARGIN, document.y).lineTo(left, document.y).lineWidth(0.4).stroke(RULE);
  }

  #printFooter(index: number, count: number): void {
    const document = this.#document;
    document.switchToPage(index);
    // Otherwise pdfkit answers text in the margin with another page.
    document.page.margins.bottom = 0;
    const y = document.page.height - MARGIN + 18;
    const width = this.#width;
    document.text(this.#use(STYLES.note, this.#footer), MARGIN, y, { width: width - 90, height: 10, ellipsis: true });
    document.text(`Page ${index + 1} of ${count}`, MARGIN, y, { width, align: 'right' });
  }
}
