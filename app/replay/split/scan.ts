import type { Command } from '../../../engine/commands.ts';
import type { Outline } from '../../formats/input/detected-file.ts';
import type { Input } from '../../formats/open.ts';
import { CORES, jobsOf } from '../../runtime/jobs/jobs.ts';
import type { Day } from '../../runtime/time/instant.ts';
import { Numbering } from '../core/numbering.ts';
import { reachOf } from '../core/reach.ts';
import { type Extent, type Gap, NONE, type Step } from '../core/step.ts';
import type { Layout } from './layout.ts';
import { CannotLayOut, LayoutWriter } from './layout-writer.ts';
import { carryOn, type IndexedStretch, noteMembers } from './stretch.ts';
import { SymbolTable } from './symbol-table.ts';

/** Gaps are held in memory. */
const MAX_GAPS = 100_000;
/** A thread takes as long to start as a smaller share takes to read. */
const MIN_BYTES_A_THREAD = 32 * 2 ** 20;

const jobs = jobsOf<typeof import('./stretch.ts')>(import.meta.url, 'stretch');

export interface Scanned {
  readonly symbols: SymbolTable;
  readonly layout: Layout;
  readonly extent: Extent;
  readonly gaps: readonly Gap[];
  readonly isOneDay: boolean;
}

export function threadsFor({ sources }: Input): number {
  return Math.min(CORES, Math.floor((sources[0]?.bytes ?? 0) / MIN_BYTES_A_THREAD));
}

/** Reads from the start, while other threads index the later stretches. If those do not fit on, it reads them too. */
export async function scan(input: Input, undated: Day, threads: number): Promise<Scanned | undefined> {
  const stop = new AbortController();
  const stretches = threads > 1 ? await input.laterStretches(threads) : [];
  // Whatever stops a stretch is met again, in its place, by the reading from the start.
  const indexed = stretches.map((stretch) =>
    jobs.run('indexStretch', stretch, { lane: 'part', signal: stop.signal }).catch(() => undefined),
  );
  try {
    const scanner = new Scanner(undated);
    const hasRest = async (offset: number): Promise<boolean> =>
      offset === stretches[0]?.start && scanner.append(await Promise.all(indexed));
    for await (const outline of input.outlines(hasRest)) if (!scanner.add(outline)) return undefined;
    return scanner.scanned();
  } catch (error) {
    if (error instanceof CannotLayOut) return undefined;
    throw error;
  } finally {
    stop.abort();
    await Promise.all(indexed);
  }
}

class Scanner {
  readonly #undated: Day;
  readonly #numbering: Numbering;
  readonly #symbols = new SymbolTable();
  readonly #writer = new LayoutWriter(this.#symbols);
  readonly #days = new DayCheck();
  readonly #members = new Set<string>();
  readonly #gaps: Gap[] = [];
  /** The latest outline's last step, and the offset after it. */
  #last: Step | undefined;
  #endsAt: number | undefined;
  #appended: readonly IndexedStretch[] = [];

  constructor(undated: Day) {
    this.#undated = undated;
    this.#numbering = new Numbering(undated);
  }

  /** False if the source cannot be indexed. */
  add(outline: Outline): boolean {
    if (outline.records.some(({ kind }) => kind !== 'command' && kind !== 'gap')) return false;
    const { steps, gaps } = this.#numbering.take(outline.records);
    this.#writer.addPage(outline, steps);
    for (const step of steps) this.#days.add(step);
    noteMembers(this.#members, steps);
    this.#last = steps.at(-1);
    this.#endsAt = outline.stored && outline.stored.start + outline.stored.bytes.length;
    return this.#gaps.push(...gaps) <= MAX_GAPS;
  }

  /** Takes the rest of the file from these stretches, if they are all there and follow on from what has been read. */
  append(results: readonly (IndexedStretch | undefined)[]): boolean {
    const stretches = results.filter((stretch) => stretch !== undefined);
    const last = this.#last;
    if (!last || stretches.length < results.length || this.#endsAt !== stretches[0]?.start) return false;
    if (!this.#writer.endsInPlace || !this.#days.isSettledOn(last.day)) return false;
    if (!carryOn(last, this.#members, stretches)) return false;
    let lines = last.line;
    for (const { layout, symbols, start } of stretches) {
      this.#writer.append(layout, symbols, { lines, bytes: start });
      lines += layout.entries.length;
    }
    this.#appended = stretches;
    return true;
  }

  scanned(): Scanned {
    const layout = this.#writer.layout(this.#undated);
    const read = this.#numbering.take(NONE).extent;
    const extent = { ...read, steps: layout.entries.length, to: this.#appended.at(-1)?.last.time ?? read.to };
    return { symbols: this.#symbols, layout, extent, gaps: this.#gaps, isOneDay: this.#days.isOneDay };
  }
}

class DayCheck {
  isOneDay = true;
  readonly #seen = new Set<Day>();
  #latest: Day | undefined;
  #ofSymbols: Day | undefined;

  add({ day, command }: Step): void {
    if (day !== this.#latest) {
      if (this.#seen.has(day)) this.isOneDay = false;
      this.#seen.add(day);
      this.#latest = day;
    }
    if (day === this.#ofSymbols || reachOf(command as Command) === 'every-symbol') return;
    if (this.#ofSymbols !== undefined) this.isOneDay = false;
    this.#ofSymbols = day;
  }

  /** Whether more steps on this day would change nothing here. */
  isSettledOn(day: Day): boolean {
    return day === this.#latest && day === this.#ofSymbols;
  }
}
