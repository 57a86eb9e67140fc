import type { OrderCommand } from '../../../../engine/commands.ts';
import { idOf } from '../../../replay/recorded.ts';
import { counted, dollars, shares } from '../../../runtime/wording.ts';
import { inputText } from '../input/describe.ts';
import { isoTime, mentions, type StepEvent, type StoredStep } from '../input/steps.ts';
import type { TapeRow } from '../timeline/tape.ts';
import type { Timeline } from '../timeline/timeline.ts';
import { CANCEL_CAUSES } from './causes.ts';

/** On each side of the moment asked about. An order may rest all day through any number of both. */
const MISSED_TRADES = 25;
const BLOCKS_OF_REPRICINGS = 4;

export interface LifeEntry {
  readonly seq: number;
  readonly time: string | null;
  readonly kind:
    | 'entered'
    | 'request'
    | 'rejected'
    | 'changed'
    | 'repriced'
    | 'traded'
    | 'missed'
    | 'ended'
    | 'amended';
  readonly text: string;
}

/** All that happened to one order, and the trades that others got on its side while it rested. */
export interface Life {
  readonly id: string;
  /** Absent where the records begin after its entry, or are market data. */
  readonly entered?: OrderCommand;
  readonly filled: number;
  /** How many of those shares were in trades that were later broken. */
  readonly broken?: number;
  readonly state: 'rejected' | 'filled' | 'cancelled' | 'routed' | 'open' | 'unknown';
  /** It was on the book after step `from`, and until step `to` was done. */
  readonly from: number;
  readonly to: number;
  /** The step at which another order takes the same id. */
  readonly next?: number;
  readonly missed: number;
  readonly entries: readonly LifeEntry[];
  /** Some repricings or missed trades, far from the moment asked about, are not listed. */
  readonly isAbridged: boolean;
}

/** An id may be used again once its order is done. This is the life of the one that held it at `nearSeq`. */
export function lifeOf(timeline: Timeline, id: string, nearSeq: number): Life | undefined {
  const { blocks, tape, totals, findings } = timeline;
  const moved = blocks.ofOrder(id, 'repriced');
  const nearest = moved
    .toSorted((a, b) => Math.abs(a - nearSeq) - Math.abs(b - nearSeq))
    .slice(0, 2 * BLOCKS_OF_REPRICINGS);
  const named = [...new Set([...blocks.ofOrder(id, 'named'), ...nearest])].sort((a, b) => a - b);
  const { steps, next } = holderAt(
    named.flatMap((first) =>
      blocks.read(first).filter((step) => idOf(step.input) === id || step.events.some((event) => mentions(event, id))),
    ),
    id,
    nearSeq,
  );
  const [first] = steps;
  if (!first) return undefined;

  const entered = first.input.type === 'order' && first.input.id === id ? first.input : undefined;
  const { filled, state, to = totals.steps } = tally(steps, id, entered);
  const missed = entered
    ? tape.missedBy({ ...entered, from: first.seq, to }, nearSeq, MISSED_TRADES)
    : { rows: [], count: 0 };
  const shared = new Set(
    steps
      .filter((step) => step.events.some((event) => event.type === 'trade' && mentions(event, id)))
      .map(({ seq }) => seq),
  );
  const amendments = findings.remarks
    .amendmentsOf(first.seq, to)
    .filter(({ taker, maker }) => id === taker || id === maker);
  const entries = [
    ...amendments.map(({ seq, time, text }): LifeEntry => ({ seq, time, kind: 'amended', text })),
    ...steps.flatMap((step) => entriesOf(step, id)),
    ...missed.rows.filter(({ seq }) => !shared.has(seq)).map(missedEntry),
  ];
  return {
    id,
    entered,
    filled,
    broken: amendments.reduce((sum, { broken }) => sum + broken, 0) || undefined,
    state,
    from: first.seq,
    to,
    next,
    missed: missed.count,
    entries: foldRepricings(entries.sort((a, b) => a.seq - b.seq)),
    isAbridged: nearest.length < moved.length || missed.rows.length < missed.count,
  };
}

function holderAt(steps: readonly StoredStep[], id: string, seq: number): { steps: StoredStep[]; next?: number } {
  const starts = steps.filter(
    ({ input, events }) =>
      idOf(input) === id &&
      (input.type === 'add' || input.type === 'order') &&
      !events.some((event) => event.type === 'rejected' && event.reason === 'duplicate-id'),
  );
  const start = starts.findLast((step) => step.seq <= seq) ?? starts[0];
  const next = start && starts[starts.indexOf(start) + 1]?.seq;
  return {
    steps: steps.filter((step) => step.seq >= (start?.seq ?? 0) && step.seq < (next ?? Number.POSITIVE_INFINITY)),
    next,
  };
}

function tally(
  steps: readonly StoredStep[],
  id: string,
  entered: OrderCommand | undefined,
): Pick<Life, 'filled' | 'state'> & { to?: number } {
  let [filled, leaves] = [0, entered?.qty ?? Number.POSITIVE_INFINITY];
  for (const { seq, events, input } of steps) {
    for (const event of events.filter((each) => mentions(each, id))) {
      if (event.type === 'rejected' && input === entered) return { filled, state: 'rejected', to: seq };
      if (event.type === 'cancelled' || event.type === 'routed') return { filled, state: event.type, to: seq };
      if (event.type === 'replaced') leaves = event.leaves;
      if (event.type !== 'trade' && event.type !== 'print') continue;
      [filled, leaves] = [filled + event.qty, leaves - event.qty];
      if (leaves <= 0) return { filled, state: 'filled', to: seq };
    }
  }
  return { filled, state: entered ? 'open' : 'unknown' };
}

function entriesOf(step: StoredStep, id: string): LifeEntry[] {
  const { seq, input, events } = step;
  const time = isoTime(step.time);
  const entries = events.filter((event) => mentions(event, id)).flatMap((event) => eventEntry(event, id) ?? []);
  const isPlain = input.type === 'cancel' && entries[0]?.kind === 'ended';
  if (isPlain && step.presumed) return [{ seq, time, kind: 'ended', text: `${inputText(step)}.` }];
  if (idOf(input) === id && !isPlain)
    entries.unshift({ kind: input.type === 'order' ? 'entered' : 'request', text: `${inputText(step)}.` });
  return entries.map((entry) => ({ seq, time, ...entry }));
}

function eventEntry(event: StepEvent, id: string): Pick<LifeEntry, 'kind' | 'text'> | undefined {
  switch (event.type) {
    case 'rejected':
      return { kind: 'rejected', text: `Rejected: ${event.text}` };
    case 'replaced':
      return {
        kind: 'changed',
        text: `${event.decrement ? `Cut by ${shares(event.decrement)} to prevent a self-trade` : 'Changed'}, with ${shares(event.leaves)} open.`,
      };
    case 'repriced':
      return {
        kind: 'repriced',
        text: event.price === null ? 'Left with no price to peg to.' : `Repriced to ${dollars(event.price)}.`,
      };
    case 'cancelled':
      return { kind: 'ended', text: `${shares(event.qty)} cancelled ${CANCEL_CAUSES[event.reason]}.` };
    case 'routed':
      return {
        kind: 'ended',
        text: `${shares(event.qty)} routed to another market${event.retail ? ', identified as retail' : ''}.`,
      };
    case 'trade': {
      const other = event.taker === id ? event.maker : event.taker;
      return {
        kind: 'traded',
        text: `Traded ${shares(event.qty)} at ${dollars(event.price)}${other ? ` with order ${other}` : ''}.`,
      };
    }
    case 'broken':
    case 'accepted':
    case 'rli':
    case 'nbbo':
    case 'print':
      return undefined;
  }
}

function missedEntry({ seq, time, qty, price, maker }: TapeRow): LifeEntry {
  return {
    seq,
    time,
    kind: 'missed',
    text: `${maker ? `Order ${maker}` : 'Another order'} got ${shares(qty)} at ${dollars(price)}.`,
  };
}

/** A run of repricings is told as its last. */
function foldRepricings(entries: readonly LifeEntry[]): LifeEntry[] {
  let run = 0;
  return entries.flatMap((entry, index) => {
    run = entry.kind === 'repriced' ? run + 1 : 0;
    if (run > 0 && entries[index + 1]?.kind === 'repriced') return [];
    return run > 1 ? { ...entry, text: `${entry.text.slice(0, -1)}, after ${counted(run - 1, 'other move')}.` } : entry;
  });
}
