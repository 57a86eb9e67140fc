import { MAX_ZIP_FILES } from '../common/limits.ts';
import type { InputFile } from './file.ts';
import { readZip } from './zip.ts';

/** Folders, what a Mac or Windows adds, and the notes that come with Databento's and LOBSTER's data. */
const NOT_DATA =
  /\/$|(^|\/)(__macosx\/|\.[^/]*$|thumbs\.db$|(metadata|manifest|condition|symbology)\.(json|csv)$|[^/]*(readme|licen[cs]e)[^/]*$)/;
const DOCUMENTS = [
  ['xl/workbook.bin', 'an xlsb workbook. Save it as xlsx or CSV'],
  ['word/document.xml', 'a Word document'],
  ['ppt/presentation.xml', 'a PowerPoint presentation'],
  ['meta-inf/manifest.xml', 'an OpenDocument file, such as ods. Save it as xlsx or CSV'],
  ['index/document.iwa', 'a Numbers or Pages document. Export it as xlsx or CSV'],
] as const;

/** The files in a zip archive, or the file itself if it is a workbook. */
export async function membersOf(file: InputFile): Promise<InputFile[]> {
  const entries = await readZip(await file.seekable());
  if (entries.has('xl/workbook.xml')) return [file];
  const document = DOCUMENTS.find(([part]) => entries.has(part));
  if (document) throw file.refusal(undefined, `it is ${document[1]}.`);
  const data = [...entries].flatMap(([name, entry]) => (NOT_DATA.test(name) ? [] : entry));
  if (data.length === 0) throw file.refusal(undefined, 'it is a zip archive with no data in it.');
  if (data.length > MAX_ZIP_FILES)
    throw file.refusal(undefined, `it passes the limit of ${MAX_ZIP_FILES} files in a zip archive.`);
  return data.map((entry) => file.member(entry));
}
