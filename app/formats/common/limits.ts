const MIB = 2 ** 20;

/** A line of a text file, a row of a sheet or a FIX message, in characters. */
export const MAX_LINE_LENGTH = MIB;

/** What one gzip file, or one part of a workbook, may unpack to. */
export const MAX_UNPACKED_BYTES = 64 * 1024 * MIB;

/** Real logs pack some 5 to 40 times, and a bomb near 1,000 times. Judged once `RATIO_GRACE_BYTES` are out. */
export const MAX_PACKING_RATIO = 200;
export const RATIO_GRACE_BYTES = 32 * MIB;

/** A workbook's shared text, which has to be held in memory. */
export const MAX_SHARED_TEXT_BYTES = 256 * MIB;

/** Input from a pipe, and a workbook that is packed again, which are held in memory too. */
export const MAX_HELD_BYTES = 256 * MIB;

/** The files in one zip archive. */
export const MAX_ZIP_FILES = 1_000;

/** What stands before a DBN file's records: chiefly its symbols, for each day. */
export const MAX_DBN_METADATA_BYTES = 256 * MIB;

/** The rows of an imported list, which are returned all at once. */
export const MAX_IMPORT_ROWS = 1_000_000;

/** How far down a sheet its header may be, and how wide. */
export const MAX_HEADER_ROW = 100;
export const MAX_HEADER_COLUMNS = 1_000;
export const MAX_SHEETS = 100;

export function describeBytes(bytes: number): string {
  return bytes >= 1024 * MIB ? `${bytes / (1024 * MIB)} GiB` : `${bytes / MIB} MiB`;
}
