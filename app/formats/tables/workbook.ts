import { describeBytes, MAX_SHARED_TEXT_BYTES, MAX_SHEETS } from '../common/limits.ts';
import type { Care } from '../input/encoding.ts';
import type { InputFile } from '../input/file.ts';
import { detach } from '../input/lines.ts';
import { readZip, type ZipEntry } from '../input/zip.ts';
import type { Rows } from './csv.ts';
import { type CellFormats, readSheet, unescapeText } from './sheet.ts';
import { walkXml, type XmlVisitor } from './xml.ts';

type Visit = (part: string, visitor: XmlVisitor) => Promise<void>;

const BUILT_IN_DATE_FORMATS = /^(1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8])$/;
const BYTES_PER_STRING = 32;

/** The sheets of an xlsx file, in their order. */
export async function openWorkbook(file: InputFile): Promise<{ name: string; rows: (care: Care) => Rows }[]> {
  const parts = await readZip(await file.seekable());
  if (!parts.has('xl/workbook.xml')) {
    throw file.refusal(
      undefined,
      'it is a zip archive and not an xlsx workbook. Unpack it, or save it as xlsx or CSV.',
    );
  }
  const visit: Visit = async (name, visitor) => {
    const part = parts.get(name);
    if (part) for await (const _ of walkXml(file, part.chunks(), visitor));
  };

  const targets = new Map<string | undefined, string>();
  await visit('xl/_rels/workbook.xml.rels', {
    open: (_, { Id, Target = '' }) => targets.set(Id, `xl/${Target.toLowerCase().replace(/^\/?xl\//, '')}`),
  });
  const sheets: { name: string; part: string }[] = [];
  let from1904 = false;
  await visit('xl/workbook.xml', {
    open(name, attributes) {
      if (name === 'workbookPr') from1904 ||= ['1', 'true'].includes(attributes.date1904 ?? '');
      if (name !== 'sheet') return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      sheets.push({ name: attributes.name ?? '', part: targets.get(id) ?? '' });
    },
  });
  if (sheets.length > MAX_SHEETS) throw file.refusal(undefined, `it passes the limit of ${MAX_SHEETS} sheets.`);
  const formats: CellFormats = { from1904, isDate: await dateStyles(visit), shared: await sharedText(file, visit) };
  return sheets.flatMap(({ name, part }) => {
    const entry = parts.get(part);
    if (!entry) return [];
    let checked: Promise<void> | undefined;
    async function* rows(care: Care): Rows {
      // A reader may stop before the end, where a damaged value would come to light. A first look need not wait.
      if (care === 'strict') checked ??= drain(entry as ZipEntry);
      await checked;
      yield* readSheet(file, (entry as ZipEntry).chunks(), formats);
    }
    return { name, rows };
  });
}

async function drain(entry: ZipEntry): Promise<void> {
  for await (const _ of entry.chunks());
}

/** For each style, whether it shows a number as a date or time. */
async function dateStyles(visit: Visit): Promise<boolean[]> {
  const codes = new Map<string, string>();
  const isDate: boolean[] = [];
  let inCellStyles = false;
  await visit('xl/styles.xml', {
    open(name, { numFmtId = '', formatCode = '' }) {
      if (name === 'numFmt') codes.set(numFmtId, formatCode.replace(/"[^"]*"|\[[^[\]]*\]|[\\_*]./g, ''));
      else if (name === 'cellXfs') inCellStyles = true;
      else if (name === 'xf' && inCellStyles) {
        const code = codes.get(numFmtId);
        isDate.push(code === undefined ? BUILT_IN_DATE_FORMATS.test(numFmtId) : /[ymdhs]/i.test(code));
      }
    },
    close(name) {
      if (name === 'cellXfs') inCellStyles = false;
    },
  });
  return isDate;
}

async function sharedText(file: InputFile, visit: Visit): Promise<string[]> {
  const shared: string[] = [];
  let runs: string[] = [];
  let size = 0;
  await visit('xl/sharedstrings.xml', {
    close(name, text) {
      if (name === 't') runs.push(text);
      // A phonetic guide is no part of the text.
      else if (name === 'rPh') runs.pop();
      else if (name === 'si') {
        shared.push(detach(unescapeText(runs.join(''))));
        runs = [];
      }
      size += BYTES_PER_STRING + (name === 't' ? text.length : 0);
      if (size > MAX_SHARED_TEXT_BYTES) {
        const limit = describeBytes(MAX_SHARED_TEXT_BYTES);
        throw file.refusal(undefined, `its text unpacks past the limit of ${limit}. Save it as CSV.`);
      }
    },
  });
  return shared;
}
