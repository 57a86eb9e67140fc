import type { Input } from '../../formats/open.ts';
import type { Day, Nanos } from '../../runtime/time/instant.ts';
import { type Extent, type Gap, NONE, type StepBatch } from '../core/step.ts';
import { type Layout, symbolIn } from './layout.ts';
import { readGroups, type Selection } from './layout-reader.ts';
import { type Scanned, scan, threadsFor } from './scan.ts';
import { EVERY_SYMBOL, type SymbolTable } from './symbol-table.ts';

/** Few enough that a fold for each costs little, and enough that one group's books fit the processor's cache. */
const MAX_GROUPS = 256;
const ONE_GROUP_WINDOW_BYTES = 256 * 1024;

/** Where each symbol's steps are in some files, from one reading of them. */
export class SymbolIndex {
  readonly layout: Layout;
  readonly extent: Extent;
  readonly gaps: readonly Gap[];
  /** Whether all steps fall on one day, but for those that reach every symbol, and no day comes back. */
  readonly isOneDay: boolean;
  readonly #symbols: SymbolTable;

  private constructor({ symbols, layout, extent, gaps, isOneDay }: Scanned) {
    this.#symbols = symbols;
    this.layout = layout;
    this.extent = extent;
    this.gaps = gaps;
    this.isOneDay = isOneDay;
  }

  /**
   * Checks every line, and warns and refuses just as a full reading does. `undefined` for files that hold anything a
   * venue recorded: the audit must see that beside every symbol's commands.
   */
  static async of(input: Input, undated: Day, threads = threadsFor(input)): Promise<SymbolIndex | undefined> {
    const scanned = await scan(input, undated, threads);
    return scanned && new SymbolIndex(scanned);
  }

  symbolOfOrder(id: string): string | undefined {
    return this.#symbols.symbolOfOrder(id);
  }

  symbolOfStep(seq: number): string | undefined {
    return this.#symbols.nameOf(symbolIn(this.layout.entries[seq - 1] ?? EVERY_SYMBOL));
  }

  /** The `seq` of the step before the first that is later than `time`. */
  stepAtTime(time: Nanos): number {
    const isLater = (each: Nanos | undefined): boolean => each !== undefined && each > time;
    const pages = this.layout.pages.filter(({ latestTime }) => isLater(latestTime)).slice(0, 1);
    const everything = this.#selection(1, () => 1);
    for (const { steps } of readGroups({ ...this.layout, pages }, everything, 0)) {
      const later = steps.find((step) => isLater(step.time));
      if (later) return later.seq - 1;
    }
    return this.extent.steps;
  }

  /** The steps of these symbols, of those tied to them, and that reach every symbol. Each gap comes in its turn. */
  *read(names: readonly string[]): Generator<StepBatch> {
    const symbols = this.#symbols;
    const roots = new Set(names.map((name) => symbols.rootOf(symbols.numberOf(name))));
    const selection = this.#selection(1, (root) => Number(roots.has(root)));
    const { extent, gaps } = this;
    let told = 0;
    for (const { steps } of readGroups(this.layout, selection, ONE_GROUP_WINDOW_BYTES)) {
      const from = told;
      while ((gaps[told]?.seq ?? Number.POSITIVE_INFINITY) <= (steps.at(-1)?.seq ?? 0)) told++;
      yield { steps, gaps: gaps.slice(from, told), extent };
    }
    yield { steps: NONE, gaps: gaps.slice(told), extent };
  }

  /** Deals all symbols into groups, and the groups into at most `count` parts of about equal work. */
  parts(count: number): Selection[] {
    const symbols = this.#symbols;
    const sizes = new Map<number, number>();
    for (const [number, steps] of symbols.counts.entries()) {
      const root = symbols.rootOf(number);
      if (number !== EVERY_SYMBOL && steps > 0) sizes.set(root, (sizes.get(root) ?? 0) + steps);
    }
    // Every group plays the commands that reach every symbol, which must not become most of the work.
    const affordable = Math.floor(this.extent.steps / (4 * (symbols.counts[EVERY_SYMBOL] as number) + 1));
    const groupsPerPart = Math.max(1, Math.floor(Math.min(MAX_GROUPS, affordable) / count));
    return deal(sizes, count).map((part) => {
      const groups = deal(part, groupsPerPart);
      const groupOf = new Map(groups.flatMap((group, at) => Array.from(group.keys(), (root) => [root, at + 1])));
      return this.#selection(groups.length, (root) => groupOf.get(root) ?? 0);
    });
  }

  #selection(groups: number, groupOfRoot: (root: number) => number): Selection {
    const groupOf = Uint16Array.from(this.#symbols.counts, (_, number) =>
      number === EVERY_SYMBOL ? 0 : groupOfRoot(this.#symbols.rootOf(number)),
    );
    return { groupOf, groups };
  }
}

/** Largest first, each to the share that has least. No share is empty, unless there is nothing to deal. */
function deal(sizes: ReadonlyMap<number, number>, count: number): Map<number, number>[] {
  const length = Math.max(1, Math.min(count, sizes.size));
  const shares = Array.from({ length }, () => ({ total: 0, sizes: new Map<number, number>() }));
  for (const [key, size] of [...sizes].sort((a, b) => b[1] - a[1])) {
    const least = shares.reduce((least, share) => (share.total < least.total ? share : least));
    least.total += size;
    least.sizes.set(key, size);
  }
  return shares.map((share) => share.sizes);
}
