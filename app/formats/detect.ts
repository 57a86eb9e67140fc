import { basename } from 'node:path';
import { tidy } from './cells/cell.ts';
import { MAX_HEADER_ROW } from './common/limits.ts';
import { MESSAGE_START, OWN_REMARK, sessionLineIn } from './fix/patterns.ts';
import type { DetectedFile, OrderLog } from './input/detected-file.ts';
import { otherEncoding } from './input/encoding.ts';
import { type InputFile, isBinary, quoted } from './input/file.ts';
import { refuseForeign } from './input/foreign.ts';
import { readLines } from './input/lines.ts';
import { isZip } from './input/zip.ts';
import type { LobsterHalf } from './market-data/lobster-pairs.ts';
import { isCapture } from './pitch/pcap.ts';
import { isEventType } from './session/events.ts';
import { outlineJsonLines, readJsonLines } from './session/json-lines.ts';

const BINARY = 'it is binary data';
const BOE_START = /baba|b0e3/;

// Readers are loaded once their format is found, so that a short run does not pay for all of them.

/** Tells a file's format from its content. Its name counts only when the content says nothing. */
export async function detect(file: InputFile): Promise<DetectedFile | OrderLog | LobsterHalf> {
  const head = await file.head(16);
  const wire = isCapture(head) || BOE_START.test(head.toString('hex', 0, 2));
  const log = wire && (await (await import('./wire/read.ts')).detectWireLog(file));
  if (log) return log;
  if (isCapture(head)) return (await import('./capture/read.ts')).captureFile(file);
  if (isDbn(head)) return (await import('./market-data/databento/dbn.ts')).dbnFile(file);
  await refuseForeign(file);
  if (!isZip(head)) return detectText(file, await firstLines(file));
  return (await detectTable(file)) ?? unknown(file, 'no sheet has a header row that the console knows');
}

async function detectText(file: InputFile, lines: readonly string[]): Promise<DetectedFile | OrderLog | LobsterHalf> {
  if (lines.length === 0) file.warn(undefined, 'the file is empty.');
  const top = lines.slice(0, MAX_HEADER_ROW);
  const isJson = (line: string): boolean => /^\[?\s*\{\s*("|$)/.test(line);
  const hasKey = (key: string): boolean => top.some((line) => line.includes(`"${key}"`));
  const hasFix = lines.some(isFixLogLine);
  if (!hasFix && top.some(isJson) && hasKey('ts_event') && !hasKey('type')) {
    return (await import('./market-data/databento/text.ts')).databentoJson(file);
  }
  if (lines.length === 0 || (!hasFix && top.some(isJson))) return jsonSource(file, lines.filter(isJson));

  const table = await detectTable(file);
  if (table) return table;
  const { asciiPitchFile, isAsciiPitch } = await import('./pitch/ascii.ts');
  if (!hasFix && top.some(isAsciiPitch)) return asciiPitchFile(file);
  const name = basename(file.name);
  if (!hasFix && /\.(jsonl?|ndjson)(\.gz)?$/i.test(name)) return jsonSource(file, []);
  const saysFix = /\.(log|fix)(\.gz)?$/i.test(name) && (/fix/i.test(name) || top.some((line) => /\bFIX\b/.test(line)));
  if (hasFix || saysFix || (await hasLaterFix(file))) {
    return (await import('./fix/log.ts')).fixLog(file);
  }
  if (top.some(isBinary)) return unknown(file, BINARY);
  if (/^<[?!a-z]/i.test(top[0] ?? '')) return unknown(file, 'it is HTML or XML, as when a download has failed');
  return unknown(file, `it begins ${quoted(lines[0])}, which is no header or record that the console knows`);
}

async function detectTable(file: InputFile): Promise<DetectedFile | LobsterHalf | undefined> {
  return (await import('./detect-table.ts')).detectTable(file);
}

function isFixLogLine(line: string): boolean {
  const session = sessionLineIn(line);
  return session ? session.time !== '' : MESSAGE_START.test(line) || OWN_REMARK.test(line);
}

function jsonSource(file: InputFile, objects: readonly string[]): DetectedFile {
  const types = objects.map((line) => /"type"\s*:\s*"(\w+)"/.exec(line)?.[1]);
  const onlyEvents = types.length > 0 && types.every(isEventType);
  const format = onlyEvents ? 'events' : 'session-jsonl';
  return { file, format, read: () => readJsonLines(file), outline: () => outlineJsonLines(file) };
}

function isDbn(head: Buffer): boolean {
  return head.toString('latin1', 0, 3) === 'DBN' && (head[3] ?? 0) < 9;
}

/** The first block of lines that are not blank. */
async function firstLines(file: InputFile): Promise<string[]> {
  try {
    for await (const { items } of readLines(file, 'loose')) {
      const lines = items.map(tidy).filter((line) => line !== '');
      if (lines.length > 0) return lines;
    }
    return [];
  } catch (error) {
    // It has no line ends, and saying that a line is too long would mislead.
    if (isBinary((await file.head(1)).toString('latin1', 0, 512)) && !(await otherEncoding(file)))
      unknown(file, BINARY);
    throw error;
  }
}

// A log may open with pages of other text.
async function hasLaterFix(file: InputFile): Promise<boolean> {
  for await (const { first, items } of readLines(file, 'loose')) {
    if (MESSAGE_START.test(items.join(''))) return true;
    if (first > 100_000) break;
  }
  return false;
}

function unknown(file: InputFile, cause: string): never {
  const known =
    'session files (a header needs a type column), FIX logs, PITCH, CQS, UQDF, Daily TAQ, Databento, Polygon and LOBSTER';
  throw file.refusal(1, `the format is not known: ${cause}. It reads ${known}.`);
}
