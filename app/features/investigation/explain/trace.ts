import type {
  ArrivalDecision,
  BookView,
  Command,
  Decision,
  EngineEvent,
  OrderCommand,
  OrderView,
  PassedOverDecision,
  RoundDecision,
  StoppedDecision,
} from '../../../../engine/index.ts';
import { idOf } from '../../../replay/recorded.ts';
import type { StoredStep } from '../input/steps.ts';
import { SHOWN_DEPTH } from '../timeline/checkpoints.ts';
import { seqFor } from '../timeline/reader.ts';
import type { Timeline } from '../timeline/timeline.ts';

/** One order's attempt to take liquidity. */
export interface Match {
  readonly arrival: ArrivalDecision;
  readonly rounds: RoundDecision[];
  readonly passed: PassedOverDecision[];
  stopped?: StoppedDecision;
}

/** A step played again, with the engine body its reasons. */
export interface Trace {
  /** As the step found it. */
  readonly book: BookView | undefined;
  /** The order asked about, as the step found it. */
  readonly watched: OrderView | undefined;
  readonly decisions: readonly Decision[];
  readonly matches: readonly Match[];
  readonly events: readonly EngineEvent[];
  readonly orders: ReadonlyMap<string, OrderCommand>;
}

export function trace(
  timeline: Timeline,
  step: StoredStep,
  symbol: string | undefined,
  order: string | undefined,
): Trace {
  const command = step.input as Command;
  const { engine } = timeline.explanations.takeBefore(step.seq, step.instead === undefined);
  const book = symbol === undefined ? undefined : engine.book(symbol, SHOWN_DEPTH);
  const [watched, named] = [order, idOf(command)].map((id) => (id === undefined ? undefined : engine.order(id)));
  const resting = [...(book?.bids ?? []), ...(book?.asks ?? []), watched, named].filter((each) => each !== undefined);
  const orders = new Map(resting.map(({ id, entered }) => [id, entered]));
  if (command.type === 'break') {
    // A checkpoint holds no trades, so a break is not judged again. It changes no book.
    const decisions = step.events.flatMap((event) => (event.type === 'rejected' ? { ...event, paragraph: null } : []));
    return { book, watched, decisions, matches: [], events: [], orders };
  }
  const decisions: Decision[] = [];
  const events = engine.applyAt(seqFor(engine, step.seq), command, (decision) => decisions.push(decision), [
    ...orders.keys(),
  ]);
  if (command.type === 'order' && !named) orders.set(command.id, command);
  return { book, watched, decisions, matches: matchesOf(decisions), events, orders };
}

export function fillsIn({ rounds }: Match): NonNullable<RoundDecision['fill']>[] {
  return rounds.flatMap(({ fill, executed }) => (fill && executed ? fill : []));
}

function matchesOf(decisions: readonly Decision[]): Match[] {
  const matches: Match[] = [];
  for (const decision of decisions) {
    const match = matches.at(-1);
    if (decision.type === 'arrival') matches.push({ arrival: decision, rounds: [], passed: [] });
    else if (decision.type === 'round') match?.rounds.push(decision);
    else if (decision.type === 'passed-over') match?.passed.push(decision);
    else if (decision.type === 'stopped' && match) match.stopped = decision;
  }
  return matches;
}
