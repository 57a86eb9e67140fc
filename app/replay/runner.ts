import { RULEBOOKS } from '../../engine/rulebooks.ts';
import { Player } from './player.ts';
import type { Projection } from './projection.ts';
import type { Source } from './source.ts';
import type { Extent, Gap } from './step.ts';

export interface Projected<Result> {
  readonly result: Result;
  readonly extent: Extent;
}

/** Folds a whole source. `onGap` hears of each gap once, in order. */
export async function project<State, Result, Options>(
  source: Source,
  projection: Projection<State, Result, Options>,
  options: Options,
  onGap?: (gap: Gap) => void,
): Promise<Projected<Result>> {
  const rulebook = RULEBOOKS[source.rulebook];
  const player = source.isJournal || projection.playsItself ? undefined : new Player(source.mode, rulebook);
  const fold = projection.start({ rulebook, options, player });
  let extent: Extent = { steps: 0, gaps: 0 };
  for await (const batch of source.read({ withRecorded: projection.withRecorded })) {
    for (const step of batch.steps) {
      player?.play(step);
      fold.add(step);
    }
    for (const gap of batch.gaps) onGap?.(gap);
    extent = batch.extent;
  }
  return { result: projection.merge([fold.checkpoint()], options), extent };
}

/**
 * The part of a source that decides what happens in one symbol, with the whole source's gaps and extent. Steps keep
 * their `seq`. It may hold other
 * symbols too, and is the source itself where that cannot be split. If a step played from it `needsEverySymbol`, play
 * the whole source instead.
 */
export async function onlySymbol(source: Source, _symbol: string): Promise<Source> {
  return source;
}

/** The symbol of the first order with this id. `onlySymbol` of it holds every command that names the id. */
export async function symbolOfOrder(source: Source, id: string): Promise<string | undefined> {
  for await (const { steps } of source.read()) {
    for (const { input } of steps) if ('id' in input && input.id === id && 'symbol' in input) return input.symbol;
  }
  return undefined;
}

/** The symbol that a step belongs to, if that is known without playing. It is not for one that reaches every symbol. */
export async function symbolOfStep(_source: Source, _seq: number): Promise<string | undefined> {
  return undefined;
}
