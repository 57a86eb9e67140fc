import { RULEBOOKS } from '../../engine/rulebooks.ts';
import type { Nanos } from '../runtime/time/instant.ts';
import { Player } from './core/player.ts';
import type { Projection } from './core/projection.ts';
import type { Extent, Gap } from './core/step.ts';
import type { Source, SymbolLookup } from './source.ts';

export interface Projected<Result> {
  readonly result: Result;
  readonly extent: Extent;
}

/**
 * Folds a whole source: grouped by symbol on every core where that pays and is exact, and otherwise on one engine.
 * `onGap` hears of each gap once, in order.
 */
export async function project<State, Result, Options>(
  source: Source,
  projection: Projection<State, Result, Options>,
  options: Options,
  onGap?: (gap: Gap) => void,
): Promise<Projected<Result>> {
  if (await source.isWorthSplitting?.()) {
    const { foldParts, startThreads } = await import('./split/parts.ts');
    const work = {
      rulebook: source.rulebook,
      projection: { module: projection.module, name: projection.name },
      options,
    };
    startThreads(work.projection);
    const index = await source.index?.();
    const checkpoints = index?.isOneDay && (await foldParts(index, work));
    if (checkpoints) {
      for (const gap of index.gaps) onGap?.(gap);
      return { result: projection.merge(checkpoints as State[], options), extent: index.extent };
    }
  }
  return projectOnOneEngine(source, projection, options, onGap);
}

async function projectOnOneEngine<State, Result, Options>(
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

/** `undefined` for a source that can only be read whole. */
export async function lookupOf(source: Source): Promise<SymbolLookup | undefined> {
  return source.sealed?.() ?? source.index?.();
}

/**
 * The part of a source that decides what happens in these symbols, with the whole source's gaps and extent. Steps keep
 * their `seq`. It may hold other symbols too, and is the source itself where that cannot be split. If a step played
 * from it `needsEverySymbol`, play the whole source instead.
 */
export async function onlySymbol(source: Source, ...symbols: string[]): Promise<Source> {
  const index = await lookupOf(source);
  return index
    ? {
        mode: source.mode,
        rulebook: source.rulebook,
        doubts: source.doubts,
        isJournal: source.isJournal,
        read: () => index.read(symbols),
      }
    : source;
}

/** The symbol of the first order with this id. `onlySymbol` of it holds every command that names the id. */
export async function symbolOfOrder(source: Source, id: string): Promise<string | undefined> {
  const index = await lookupOf(source);
  if (index) return index.symbolOfOrder(id);
  for await (const { steps } of source.read()) {
    for (const { input } of steps) if ('id' in input && input.id === id && 'symbol' in input) return input.symbol;
  }
  return undefined;
}

/**
 * A symbol of which `onlySymbol` holds this step. There is none for a step that reaches every symbol or names an unknown
 * order, or in a source that cannot be split.
 */
export async function symbolOfStep(source: Source, seq: number): Promise<string | undefined> {
  return (await lookupOf(source))?.symbolOfStep(seq);
}

/** The `seq` of the step before the first that is later than `time`, in a source that can be split. */
export async function stepAtTime(source: Source, time: Nanos): Promise<number | undefined> {
  return (await lookupOf(source))?.stepAtTime(time);
}
