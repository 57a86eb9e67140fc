import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

// PDF's built-in fonts stop at Western European letters. DejaVu has Latin, Greek and Cyrillic.
const FILES = { regular: 'DejaVuSans.ttf', bold: 'DejaVuSans-Bold.ttf' } as const;

/** pdfkit wraps a word in time that grows with the square of its length. Nothing this long fits on a line. */
const ENDLESS_WORD = /[^ \n]{250}(?=[^ \n])/gu;

export type FontName = keyof typeof FILES;

/** A font as pdfkit has parsed it, which its typings leave out. */
interface ParsedFont {
  hasGlyphForCodePoint(codePoint: number): boolean;
}

// Parsing the fonts is most of the work of a short document, so a thread's documents share it.
const parsed = new Map<FontName, ParsedFont>();

export function registerFonts(document: PDFKit.PDFDocument): void {
  for (const name of ['regular', 'bold'] as const) {
    const path = createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${FILES[name]}`);
    // pdfkit takes a parsed font wherever it takes a font's bytes.
    document.registerFont(name, (parsed.get(name) as Buffer | undefined) ?? readFileSync(path));
    parsed.set(name, (document.font(name) as unknown as { _font: { font: ParsedFont } })._font.font);
  }
}

/** Text as the font can print it. A character that it lacks is spelled out, never dropped or left a box. */
export function printableIn(name: FontName, text: string): string {
  return text
    .normalize('NFC')
    .replace(/\r\n?/g, '\n')
    .replaceAll('\t', ' ')
    .replace(ENDLESS_WORD, '$&\n')
    .replace(/[^\n -~]/gu, (character) => {
      const codePoint = character.codePointAt(0) ?? 0;
      const spelled = `[U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}]`;
      return parsed.get(name)?.hasGlyphForCodePoint(codePoint) ? character : spelled;
    });
}
