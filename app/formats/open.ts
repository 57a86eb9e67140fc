import { basename, resolve } from 'node:path';
import { Refusal } from '../runtime/refusal.ts';
import { align } from './align.ts';
import type { Counts, Format, Mode, ReadOptions } from './common/options.ts';
import { detect } from './detect.ts';
import { type Batches, type DetectedFile, filesOf, type OrderLog, type Outline } from './input/detected-file.ts';
import { type FileOrBytes, InputFile } from './input/file.ts';
import { isZip } from './input/zip.ts';
import { mergeByTime, placeEvents, type Stream } from './merge.ts';
import { isExport } from './parquet/is-export.ts';
import { isCapture } from './pitch/pcap.ts';
import { laterStretches, type Stretch } from './session/stretches.ts';
import { TimeGaps, withTimeGaps } from './time-gaps.ts';
import { watchQuotes } from './unquoted.ts';

type Opened = DetectedFile | OrderLog;
type HasRest = (offset: number) => Promise<boolean>;

export interface FileInfo {
  readonly path: string;
  readonly format: Format;
  /** On disk. */
  readonly bytes: number;
  /** LOBSTER's other file, which may have been found beside this one. */
  readonly companion?: string;
}

/** One or more files, opened as one stream of records. */
export interface Input {
  readonly mode: Mode;
  readonly sources: readonly FileInfo[];
  /** Every record, merged by time, in batches of a few thousand at most. Each call reads from the start. */
  batches(): Batches;
  /**
   * The same, with the same warnings and refusals, for a reader that only sorts commands by symbol. It ends early at an
   * offset in a lone session file of which `hasRest` is true.
   */
  outlines(hasRest?: HasRest): AsyncIterable<Outline>;
  /** Cuts what follows its first share into stretches for other threads, if this is a lone session file. */
  laterStretches(shares: number): Promise<Stretch[]>;
  /** What the latest pass met besides records. */
  counts(): Counts;
  /** The warnings so far that could bear on any answer, such as a row that was dropped. */
  doubts(): string[];
  /** The symbols that have orders and no quotes, as a warning. It is known once a pass has ended. */
  unquoted(): string | undefined;
}

const ORDER_FORMATS: ReadonlySet<Format> = new Set([
  'session-jsonl',
  'session-table',
  'events',
  'export',
  'export-logs',
  'fix',
  'boe',
]);
const CAPTURE_FORMATS: ReadonlySet<Format> = new Set(['pitch-binary', 'cqs', 'uqdf']);

/** Detects each file's format. With any order file among them the mode is `orders`, and market data becomes quotes. */
export async function openFiles(paths: readonly FileOrBytes[], options: ReadOptions = {}): Promise<Input> {
  const sources = await detectAll(paths, options);
  const files = [...new Set(sources.flatMap(filesOf))];
  const totalBytes = files.reduce((sum, file) => sum + file.size, 0);
  const report = (): void =>
    options.onProgress?.(
      files.reduce((sum, file) => sum + file.bytesRead, 0),
      totalBytes,
    );
  // Some files need a first pass, and that shows as progress too.
  for (const file of files) Object.assign(file, { bytesRead: 0, onRead: report });
  if (sources.length > 1) await align(byName(sources));
  let unquoted: string | undefined;
  const onUnquoted = (text: string): void => {
    if (unquoted === undefined) options.onWarning?.(text);
    unquoted = text;
  };
  const read = await readerOf(sources);
  const only = sources.length === 1 ? sources.find(isWhole) : undefined;
  // An export has the warning that was given when it was made.
  const expectsQuotes = sources.some(holdsOrders) && !only?.hasItsGaps;
  let gapsTold = 0;
  let hasEnded = false;

  async function* pass(outlines: AsyncIterable<Outline>, warn = onUnquoted): AsyncGenerator<Outline> {
    for (const file of files) Object.assign(file, { bytesRead: 0, counts: {} });
    let gaps = 0;
    for await (const outline of expectsQuotes ? watchQuotes(outlines, warn) : outlines) {
      options.signal?.throwIfAborted();
      for (const record of outline.records) {
        if (record.kind !== 'gap' || ++gaps <= gapsTold) continue;
        gapsTold = gaps;
        options.onGap?.(record, gaps);
      }
      if (outline.records.length > 0) yield outline;
    }
    options.onProgress?.(totalBytes, totalBytes);
    if (!hasEnded) options.onEnd?.(gaps);
    hasEnded = true;
  }

  return {
    mode: sources.some(holdsOrders) ? 'orders' : 'market-data',
    doubts: () => files.flatMap((file) => [...file.doubts.values()]).sort(),
    unquoted: () => unquoted ?? only?.unquoted,
    sources: sources.map((source) => {
      const [file, companion] = filesOf(source) as [InputFile, InputFile?];
      return {
        path: file.path,
        format: source.format,
        bytes: file.size,
        ...(companion && { companion: companion.path }),
      };
    }),
    async *batches() {
      for await (const { records } of pass(inFull(read()))) yield records;
    },
    outlines(hasRest) {
      let isCutShort = false;
      const stopsAt: HasRest = async (offset) => {
        isCutShort = Boolean(await hasRest?.(offset));
        return isCutShort;
      };
      // A symbol's quotes may lie in the part that was left to other threads.
      const warn = (text: string): void => (isCutShort ? undefined : onUnquoted(text));
      return pass(only?.outline ? outlinesWithGaps(only.outline(), stopsAt) : inFull(read()), warn);
    },
    laterStretches: async (shares) => (only?.format === 'session-jsonl' ? laterStretches(only.file, shares) : []),
    counts() {
      const total: Record<string, number> = {};
      for (const [what, count] of files.flatMap((file) => Object.entries(file.counts))) {
        total[what] = (total[what] ?? 0) + count;
      }
      return total;
    },
  };
}

async function* inFull(batches: Batches): AsyncGenerator<Outline> {
  for await (const records of batches) yield { records };
}

async function* outlinesWithGaps(outlines: AsyncIterable<Outline>, hasRest?: HasRest): AsyncGenerator<Outline> {
  const gaps = new TimeGaps();
  for await (const { records, stored } of outlines) {
    yield { records: await gaps.mark(records), stored };
    if (stored && (await hasRest?.(stored.start + stored.bytes.length))) return;
  }
}

function holdsOrders({ format }: Opened): boolean {
  return ORDER_FORMATS.has(format);
}

/** Whether it can be read by itself, as an order log cannot. */
function isWhole(source: Opened): source is DetectedFile {
  return 'read' in source;
}

/** Where nothing else decides between files, their names do, and never the order in which they were given. */
function byName(sources: readonly Opened[]): Opened[] {
  const keyOf = ({ file }: Opened): string => `${basename(file.name)}\0${resolve(file.name)}`;
  return sources.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}

async function detectAll(paths: readonly FileOrBytes[], options: ReadOptions): Promise<Opened[]> {
  if (paths.length === 0) throw new Refusal('Name a file to open.');
  const names = paths.map((path) => resolve(typeof path === 'string' ? path : path.name));
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice) throw new Refusal(`${twice} is named twice, which would double its records.`);
  const found = [];
  for (const path of paths) {
    if (typeof path === 'string' && isExport(path)) {
      found.push(...(await (await import('./parquet/read-export.ts')).openExport(path, options)));
    } else for (const file of await filesIn(path, options)) found.push(await detect(file));
  }
  for (const log of found.filter((each) => 'entries' in each)) found.push(...(await feedWith(log)));
  const halves = found.filter((each) => 'half' in each);
  const lobster = halves.length > 0 ? await (await import('./market-data/lobster-pairs.ts')).pairLobster(halves) : [];
  const whole = found.filter((each) => 'format' in each);
  const captures = whole.filter((each) => 'read' in each).filter(({ format }) => CAPTURE_FORMATS.has(format));
  const joined = captures.length > 1 ? (await import('./capture/read.ts')).joinCaptures(captures) : undefined;
  return [...whole.map((each) => joined?.get(each as DetectedFile) ?? each), ...lobster];
}

/** One capture at a switch may hold a feed as well as order entry. */
async function feedWith({ file }: OrderLog): Promise<DetectedFile[]> {
  if (!isCapture(await file.head(16))) return [];
  try {
    const feed = await (await import('./capture/read.ts')).captureFile(file);
    file.hasTwoReaders = true;
    return [feed];
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}

async function filesIn(path: FileOrBytes, options: ReadOptions): Promise<InputFile[]> {
  const file = await InputFile.open(path, options);
  return isZip(await file.head(4)) ? (await import('./input/members.ts')).membersOf(file) : [file];
}

/** Puts together the stages that these files need, and no others. */
async function readerOf(named: readonly Opened[]): Promise<() => Batches> {
  const sources = byName(named);
  const [whole, logs] = [sources.filter(isWhole), sources.filter((source) => 'entries' in source)];
  const feeds = whole.filter((source) => !holdsOrders(source));
  const hasOrders = feeds.length < sources.length;
  const joined = logs.length > 0 && (await (await import('./order-logs.ts')).joinLogs(logs, whole.filter(holdsOrders)));
  const quotes = hasOrders && feeds.length > 0 ? await import('./away-quotes.ts') : undefined;
  const repeats = !quotes && feeds.length > 1 ? await import('./market-data/repeated-trades.ts') : undefined;
  const numbered = sources.length > 1 ? await numberedEvents(whole) : [];

  return () => {
    const streams = whole
      .filter((source) => !numbered.includes(source))
      .map((source): Stream => {
        const batches = source.hasItsGaps ? source.read() : withTimeGaps(source.read());
        return { format: source.format, batches, named: named.indexOf(source) };
      });
    if (joined)
      streams.push({ format: 'fix', batches: joined.read(), named: named.findIndex((each) => !isWhole(each)) });
    const merged = streams.length === 1 ? (streams[0] as Stream).batches : mergeByTime(streams);
    const played = quotes?.asAwayQuotes(merged, feeds) ?? repeats?.withoutRepeatedTrades(merged, feeds) ?? merged;
    const placed = numbered.reduce((batches, events) => placeEvents(batches, events.read()), played);
    return joined ? joined.withSteps(placed) : placed;
  };
}

/** Files of events that carry `seq`, as `replay` prints them. That places them more surely than a time does. */
async function numberedEvents(sources: readonly DetectedFile[]): Promise<DetectedFile[]> {
  const numbered: DetectedFile[] = [];
  for (const source of sources.filter(({ format }) => format === 'events')) {
    for await (const [first] of source.read()) {
      if (first?.kind === 'recorded' && first.seq !== undefined) numbered.push(source);
      break;
    }
  }
  return numbered;
}
