import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

// PDF's built-in fonts stop at Western European letters. DejaVu has Latin, Greek and Cyrillic.
const FILES = { regular: 'DejaVuSans.ttf', bold: 'DejaVuSans-Bold.ttf' } as const;

export type FontName = keyof typeof FILES;

const loaded = new Map<FontName, Buffer>();

export function fontBytes(name: FontName): Buffer {
  const path = createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${FILES[name]}`);
  const bytes = loaded.get(name) ?? readFileSync(path);
  loaded.set(name, bytes);
  return bytes;
}

/** The part of pdfkit's current font that its typings leave out. */
interface WithFont {
  readonly _font: { readonly font: { hasGlyphForCodePoint(codePoint: number): boolean } };
}

/** Text as the current font can print it. A character that it lacks is spelled out, never dropped or left a box. */
export function printableIn(document: PDFKit.PDFDocument, text: string): string {
  const { font } = (document as unknown as WithFont)._font;
  return text
    .normalize('NFC')
    .replace(/\r\n?/g, '\n')
    .replaceAll('\t', ' ')
    .replace(/[^\n -~]/gu, (character) => {
      const codePoint = character.codePointAt(0) ?? 0;
      const spelled = `[U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}]`;
      return font.hasGlyphForCodePoint(codePoint) ? character : spelled;
    });
}
