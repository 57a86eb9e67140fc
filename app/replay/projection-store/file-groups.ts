import { type Hints, UNKNOWN_DAY } from '../../formats/common/options.ts';
import { openFiles } from '../../formats/open.ts';
import { isExport } from '../../formats/parquet/is-export.ts';
import type { Day } from '../../runtime/time/instant.ts';
import { dayFinder } from '../core/numbering.ts';

interface Survey {
  readonly path: string;
  readonly hasQuotes: boolean;
  readonly days: ReadonlySet<Day>;
}

/**
 * Groups the files that are to be played together. Each file that holds orders starts a group. Other files (quotes,
 * market data, RMO status) join it, but quotes only if it has none of its own and their days do not differ.
 * The runs of an export were grouped when it was made.
 */
export async function groupFiles(paths: readonly string[], hints: Hints): Promise<string[][]> {
  const [runs, files]: [string[][], string[]] = [[], []];
  for (const path of paths) {
    const own = isExport(path) ? (await import('../../formats/parquet/manifest.ts')).readExport(path).runs : [];
    if (own.length > 1) runs.push(...own.map((run) => [run.path]));
    else files.push(path);
  }
  return files.length === 0 ? runs : [...runs, ...(await groupByContent(files, hints))];
}

async function groupByContent(paths: readonly string[], hints: Hints): Promise<string[][]> {
  if (paths.length === 1) return [[...paths]];
  const orderFiles: string[] = [];
  for (const path of paths) if (await holdsOrders(path, hints)) orderFiles.push(path);
  if (orderFiles.length <= 1) return [[...paths]];
  const others = paths.filter((path) => !orderFiles.includes(path));
  if (others.length === 0) return orderFiles.map((path) => [path]);

  const companions: Survey[] = [];
  for (const path of others) companions.push(await survey(path, hints));
  const groups: string[][] = [];
  for (const path of orderFiles) {
    const orders = await survey(path, hints);
    const wanted = companions.filter((companion) => belongsWith(companion, orders)).map((each) => each.path);
    groups.push(paths.filter((each, at) => paths.indexOf(each) === at && (each === path || wanted.includes(each))));
  }
  const unused = others.filter((path) => !groups.some((group) => group.includes(path)));
  return unused.length > 0 ? [...groups, unused] : groups;
}

function belongsWith(companion: Survey, orders: Survey): boolean {
  if (!companion.hasQuotes) return true;
  if (orders.hasQuotes) return false;
  return companion.days.size === 0 || orders.days.size === 0 || !companion.days.isDisjointFrom(orders.days);
}

async function holdsOrders(path: string, hints: Hints): Promise<boolean> {
  const input = await openFiles([path], hints);
  if (input.mode !== 'orders') return false;
  for await (const batch of input.batches()) {
    if (batch.some((record) => record.kind === 'command' && record.command.type === 'order')) return true;
  }
  return false;
}

async function survey(path: string, hints: Hints): Promise<Survey> {
  const dayOf = dayFinder();
  const days = new Set<Day>();
  let hasQuotes = false;
  for await (const batch of (await openFiles([path], hints)).batches()) {
    for (const record of batch) {
      hasQuotes ||= record.kind === 'market' || (record.kind === 'command' && record.command.type === 'quote');
      if (record.time !== undefined) days.add(dayOf(record.time));
    }
  }
  days.delete(UNKNOWN_DAY);
  return { path, hasQuotes, days };
}
