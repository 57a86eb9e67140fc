/** One line of the benchmark's report. Each `*.bench.ts` file default-exports an async function that returns some. */
export interface Finding {
  readonly work: string;
  /** The medians behind the ratio, with their units. */
  readonly measured: string;
  readonly result: string;
  readonly target: string;
  /** Left out where the target only asks for a figure. */
  readonly met?: boolean;
}

/** `--quick` shrinks the work, to check that a benchmark runs. Its figures are not for quoting. */
export const quick = process.argv.includes('--quick');

export function percentile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))];
}

export const median = (values: readonly number[]) => percentile(values, 0.5);

/** Median milliseconds of each contender. They take turns, so that a busy moment costs all of them alike. */
export async function sideBySide<Name extends string>(contenders: Record<Name, () => unknown>, rounds = 5) {
  const names = Object.keys(contenders) as Name[];
  const times = names.map((): number[] => []);
  for (let round = 0; round < (quick ? 1 : rounds); round++) {
    for (const [index, name] of names.entries()) {
      globalThis.gc?.();
      const start = performance.now();
      await contenders[name]();
      times[index].push(performance.now() - start);
    }
  }
  return Object.fromEntries(names.map((name, index) => [name, median(times[index])])) as Record<Name, number>;
}
