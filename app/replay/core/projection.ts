import type { Rulebook } from '../../../engine/rulebooks.ts';
import type { Player } from './player.ts';
import type { Step } from './step.ts';

/**
 * Folds steps into a result. Each projection switches on every event type, so that a new event fails to compile until
 * all have decided what it means.
 *
 * The runner may split a source into a few hundred groups of symbols, on several threads, and start a fold for each:
 * - A fold gets the steps of its symbols in order of `seq`. All commands that name one order id come to one fold.
 * - A command that reaches every symbol comes to every fold, with the events of that group alone.
 * - A source is split only if all its other steps fall on one day, no day comes back after another, and it holds
 *   nothing that a venue recorded.
 */
export interface Projection<State, Result = State, Options = undefined> {
  /** Where another thread finds it: its module's `import.meta.url`, and the name that it is exported under. */
  readonly module: string;
  readonly name: string;
  /** It runs engines of its own, so the runner plays none and a file's steps have no events. */
  readonly playsItself?: boolean;
  /** It needs each step's `recorded`. */
  readonly withRecorded?: boolean;
  /** Starts from nothing, or carries on from a checkpoint. */
  start(context: FoldContext<Options>, checkpoint?: State): Fold<State>;
  /** The result, from the last checkpoint of each group. A source that is not split is one group. */
  merge(checkpoints: readonly State[], options: Options): Result;
}

export interface Fold<State> {
  add(step: Step): void;
  /** Plain data, which can be stored or sent to another thread. */
  checkpoint(): State;
}

export interface FoldContext<Options = undefined> {
  readonly rulebook: Rulebook;
  /** Plain data. */
  readonly options: Options;
  /** The books after the latest step, where the runner plays the steps. */
  readonly player?: Player;
}
