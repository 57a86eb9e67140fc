import { setImmediate } from 'node:timers/promises';
import { RULEBOOKS, type RulebookName } from '../../../engine/rulebooks.ts';
import { Player } from '../core/player.ts';
import type { Fold, Projection } from '../core/projection.ts';
import { needsEverySymbol } from '../core/reach.ts';
import type { Layout } from './layout.ts';
import { readGroups, type Selection } from './layout-reader.ts';

/** One thread's share of a source. Plain data. */
export interface Part {
  readonly layout: Layout;
  readonly selection: Selection;
  readonly rulebook: RulebookName;
  readonly projection: Pick<Projection<unknown>, 'module' | 'name'>;
  readonly options: unknown;
}

const WINDOW_BYTES = 48 * 2 ** 20;
const BATCHES_PER_TURN = 16;

async function load({ module, name }: Part['projection']): Promise<Projection<unknown, unknown, unknown>> {
  return (await import(module))[name];
}

/** Has a thread load all that a part will need. */
export async function prepare(projection: Part['projection']): Promise<void> {
  await load(projection);
}

/** Each group's last checkpoint, or `undefined` if a step turns out to need every symbol. */
export async function foldPart({ layout, selection, options, ...part }: Part): Promise<unknown[] | undefined> {
  const projection = await load(part.projection);
  const rulebook = RULEBOOKS[part.rulebook];
  const groups = Array.from({ length: selection.groups }, () => {
    const player = projection.playsItself ? undefined : new Player('orders', rulebook);
    return { player, fold: projection.start({ rulebook, options, player }) };
  });
  let batches = 0;
  for (const { group, steps } of readGroups(layout, selection, WINDOW_BYTES)) {
    const { player, fold } = groups[group - 1] as { player?: Player; fold: Fold<unknown> };
    for (const step of steps) {
      player?.play(step);
      if (needsEverySymbol(step)) return undefined;
      fold.add(step);
    }
    // The thread that started the other parts has to keep serving the pool.
    if (++batches % BATCHES_PER_TURN === 0) await setImmediate();
  }
  return groups.map(({ fold }) => fold.checkpoint());
}
