import type { InputFile } from './file.ts';

const UNPACK = 'Unpack it first. The console reads zip, gzip and Zstandard';
const AS_CSV = 'Export it as CSV';

/** Formats that are not read, by their first bytes as Latin-1. */
const SIGNATURES: readonly (readonly [signature: RegExp, name: string, advice?: string])[] = [
  [/^\xd0\xcf.\xe0/, 'an xls workbook, or has a password', 'Save it as plain xlsx or CSV'],
  [
    /^PAR[1E][^ -~]/,
    'a Parquet file',
    'The console reads Parquet only as the whole folder that its export wrote. Name that folder, or export this as CSV',
  ],
  [/^(ARROW1|FEA1)\0/, 'an Arrow or Feather file', AS_CSV],
  [/^SQLite format 3\0/, 'an SQLite database', "Open a console's days from its data folder, or export a table as CSV"],
  [/^.{8}DUCK[^ -~]/s, 'a DuckDB database', AS_CSV],
  [/^\x89HDF/, 'an HDF5 file', AS_CSV],
  [/^\0{12}\xc2\xea\x81\x60/, 'a SAS data set', AS_CSV],
  [/^<stata_dta>/, 'a Stata data set', AS_CSV],
  [/^(RD[XA]\d\n|X\n\0\0\0)/, 'an R data file', AS_CSV],
  [/^\x93NUMPY/, 'a NumPy array', AS_CSV],
  [/^\x80[^ -~]\x95/, 'a Python pickle', AS_CSV],
  [/^P\*M.{5}DBZ/s, "Databento's old DBZ", "Convert it to DBN with Databento's dbn tool"],
  [/^7z\xbc\xaf/, 'a 7z archive', UNPACK],
  [/^Rar![^ -~]/, 'a RAR archive', UNPACK],
  [/^BZh\d1AY/, 'packed with bzip2', UNPACK],
  [/^\xfd7zXZ/, 'packed with xz', UNPACK],
  [/^[^ -~]"M[^ -~]/, 'packed with LZ4', UNPACK],
  [/^.{257}ustar(\0| {2}\0)/s, 'a tar archive', UNPACK],
  [/^%PDF-/, 'a PDF document'],
  [/^\{\\rtf/, 'an RTF document'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/, 'an image'],
  // A System Event, and then the length of the next message.
  [/^\0\fS\0\0.{8}[OSQMEC](\0|$)/s, 'Nasdaq TotalView-ITCH', "Use LOBSTER's or Databento's files of that day"],
];

const HEAD_BYTES = 512;

/** Refuses a file by the name of its format, if that is one which the console knows and does not read. */
export async function refuseForeign(file: InputFile): Promise<void> {
  const head = (await file.head(HEAD_BYTES)).toString('latin1', 0, HEAD_BYTES);
  const [, name, advice] = SIGNATURES.find(([signature]) => signature.test(head)) ?? [];
  if (name) throw file.refusal(undefined, `it is ${name}. ${advice ?? 'The console does not read that'}.`);
}
