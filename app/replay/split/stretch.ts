import { UNKNOWN_DAY } from '../../formats/common/options.ts';
import { memberKey } from '../../formats/session/rows.ts';
import { outlineStretch, type Stretch } from '../../formats/session/stretches.ts';
import { mayBeGap } from '../../formats/time-gaps.ts';
import type { Nanos } from '../../runtime/time/instant.ts';
import { Numbering } from '../core/numbering.ts';
import type { Step } from '../core/step.ts';
import type { Layout } from './layout.ts';
import { LayoutWriter } from './layout-writer.ts';
import { type LaterSymbols, SymbolTable } from './symbol-table.ts';

type Moment = Pick<Step, 'time' | 'clock' | 'day'>;

/** A later stretch of a file, indexed by itself. Plain data. */
export interface IndexedStretch extends Stretch {
  readonly layout: Layout;
  readonly symbols: LaterSymbols;
  readonly members: ReadonlySet<string>;
  readonly first: Moment;
  readonly last: Moment & { readonly time: Nanos };
}

/**
 * Gives `undefined` unless every line is a command as a program writes it, on one day and in order of time. Anything
 * else depends on what came before, or needs a warning, and is left to the reading from the file's start.
 */
export async function indexStretch(stretch: Stretch): Promise<IndexedStretch | undefined> {
  const numbering = new Numbering(UNKNOWN_DAY);
  const symbols = new SymbolTable('later');
  const writer = new LayoutWriter(symbols);
  const members = new Set<string>();
  let first: Step | undefined;
  let last: Step | undefined;
  for await (const outline of outlineStretch(stretch)) {
    const { steps } = numbering.take(outline.records);
    writer.addPage(outline, steps);
    if (steps.length === 0 || !writer.endsInPlace) return undefined;
    for (const step of steps) {
      if (!follows(last ?? step, step)) return undefined;
      first ??= step;
      last = step;
    }
    noteMembers(members, steps);
  }
  if (!first || last?.time === undefined) return undefined;
  const layout = writer.layout(UNKNOWN_DAY);
  return { ...stretch, layout, symbols: symbols.asLater(), members, first, last: { ...last, time: last.time } };
}

export function noteMembers(members: Set<string>, steps: readonly Step[]): void {
  for (const { command } of steps) {
    const { member } = command as { member?: string };
    if (member !== undefined) members.add(member);
  }
}

/** Whether reading on from a step, after these members, would give just what the stretches hold. */
export function carryOn(last: Moment, members: ReadonlySet<string>, stretches: readonly IndexedStretch[]): boolean {
  const spellings = stretches.reduce((all, stretch) => all.union(stretch.members), members);
  return (
    new Set(spellings.values().map(memberKey)).size === spellings.size &&
    stretches.every(({ first }, at) => follows(stretches[at - 1]?.last ?? last, first))
  );
}

function follows(earlier: Moment, { time, day }: Moment): boolean {
  if (time === undefined || earlier.time === undefined) return false;
  return day === earlier.day && earlier.time === earlier.clock && !mayBeGap(earlier.time, time);
}
