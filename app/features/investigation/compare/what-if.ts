import {
  type Command,
  Engine,
  type EngineEvent,
  formatPrice,
  programImprovement,
  RULEBOOKS,
  type Rulebook,
  type RulebookName,
} from '../../../../engine/index.ts';
import type { Projection } from '../../../replay/core/projection.ts';
import { needsEverySymbol } from '../../../replay/core/reach.ts';
import type { Gap, Step } from '../../../replay/core/step.ts';
import { idOf } from '../../../replay/recorded.ts';
import { project } from '../../../replay/runner.ts';
import type { Source } from '../../../replay/source.ts';
import { NO_TRADES, priceImprovement, withoutTrade, withTrade } from '../../../replay/totals/trade-totals.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import { dollars } from '../../../runtime/wording.ts';
import { inputText } from '../input/describe.ts';
import { isoTime } from '../input/steps.ts';
import type { Comparison, Difference, Result, RulebookTotals } from './vocabulary.ts';

/** No group of symbols knows how many differences the others have, so at first each describes only the early ones. */
const FIRST_DESCRIBED_UP_TO = 4_000_000;

interface Options {
  readonly rulebooks: readonly [base: RulebookName, against: RulebookName];
  readonly limit: number;
  /** The last step whose difference is described. */
  readonly describedUpTo: number;
}

const NO_COUNTS = { traded: NO_TRADES, rejected: 0, retailOrders: 0, improvedShares: 0 };

type Counts = typeof NO_COUNTS;

interface State {
  readonly counts: readonly [base: Counts, against: Counts];
  differing: number;
  /** Of the first `limit` commands that differ. */
  readonly seqs: number[];
  readonly differences: Difference[];
  needsEverySymbol: boolean;
}

interface Merged {
  readonly comparison: Comparison;
  /** The last step that should be listed. */
  readonly lastListed: number;
  readonly needsEverySymbol: boolean;
}

/** Runs the commands under two rulebooks, and lists the first `limit` that fare differently. */
export async function whatIf(
  source: Source,
  against: RulebookName,
  limit: number,
  onGap?: (gap: Gap) => void,
  describedUpTo = FIRST_DESCRIBED_UP_TO,
): Promise<Comparison> {
  if (source.mode !== 'orders') {
    throw new Refusal('Market data holds no orders to run under another rulebook. Open a session file or a FIX log.');
  }
  const options = { rulebooks: [source.rulebook, against], limit, describedUpTo } as const;
  const { result } = await project(source, WHAT_IF, options, onGap);
  if (result.needsEverySymbol) return whatIf({ ...source, index: undefined }, against, limit);
  if (result.lastListed > describedUpTo) return whatIf(source, against, limit, undefined, result.lastListed);
  return result.comparison;
}

export const WHAT_IF: Projection<State, Merged, Options> = {
  module: import.meta.url,
  name: 'WHAT_IF',
  playsItself: true,

  start({ options: { rulebooks, limit, describedUpTo } }) {
    const [base, against] = [new Engine(RULEBOOKS[rulebooks[0]]), new Engine(RULEBOOKS[rulebooks[1]])];
    const counts = [{ ...NO_COUNTS }, { ...NO_COUNTS }] as const;
    const state: State = { counts, differing: 0, seqs: [], differences: [], needsEverySymbol: false };
    return {
      add(step) {
        const { command } = step;
        // A trade whose incoming order the files lack cannot be run again.
        if (!command) return;
        const [events, otherEvents] = [base.applyAt(step.seq, command), against.applyAt(step.seq, command)];
        const [outline, otherOutline] = [
          count(counts[0], base.rulebook, command, events),
          count(counts[1], against.rulebook, command, otherEvents),
        ];
        if (outline === '' && otherOutline === '') return;
        state.needsEverySymbol ||= needsEverySymbol({ command, events: [...events, ...otherEvents] });
        if (outline === otherOutline || ++state.differing > limit) return;
        state.seqs.push(step.seq);
        if (step.seq <= describedUpTo) state.differences.push(differenceOf(step, rulebooks, events, otherEvents));
      },
      checkpoint: () => state,
    };
  },

  merge(states, { rulebooks, limit }) {
    const totals = (side: 0 | 1): RulebookTotals =>
      totalsOf(
        rulebooks[side],
        states.map(({ counts }) => counts[side]),
      );
    const differences = states.flatMap((state) => state.differences).sort((a, b) => a.seq - b.seq);
    const seqs = Float64Array.from(states.flatMap((state) => state.seqs)).sort();
    const differing = states.reduce((sum, state) => sum + state.differing, 0);
    return {
      comparison: { base: totals(0), against: totals(1), differing, differences: differences.slice(0, limit) },
      lastListed: seqs.subarray(0, limit).at(-1) ?? 0,
      needsEverySymbol: states.length > 1 && states.some((state) => state.needsEverySymbol),
    };
  },
};

/** Adds a command's events to the counts. Returns its fills and rejection as text, for comparing. */
function count(counts: Counts, rulebook: Rulebook, command: Command, events: readonly EngineEvent[]): string {
  let outline = '';
  for (const event of events) {
    switch (event.type) {
      case 'accepted':
        if (command.type === 'order' && command.retail) counts.retailOrders++;
        break;
      case 'rejected':
        if (command.type === 'order') counts.rejected++;
        // A request that finds its order gone only repeats the fill that differed.
        if (event.reason !== 'unknown-order' && command.type !== 'cancel') outline += 'rejected';
        break;
      case 'trade': {
        const improvement = programImprovement(rulebook, event);
        counts.traded = withTrade(counts.traded, event, rulebook);
        if (improvement > 0) counts.improvedShares += event.qty;
        outline += JSON.stringify([event.taker, event.maker, event.qty, event.price, improvement]);
        break;
      }
      case 'broken':
        counts.traded = withoutTrade(counts.traded, event);
        if (event.improvement > 0) counts.improvedShares -= event.qty;
        outline += JSON.stringify(['broken', event.qty, event.price]);
        break;
      case 'replaced':
      case 'repriced':
      case 'cancelled':
      case 'routed':
      case 'rli':
      case 'nbbo':
        break;
      default:
        event satisfies never;
    }
  }
  return outline;
}

function totalsOf(rulebook: RulebookName, groups: readonly Counts[]): RulebookTotals {
  const sum = (figure: (counts: Counts) => number): number => groups.reduce((total, each) => total + figure(each), 0);
  return {
    rulebook,
    trades: sum(({ traded }) => traded.trades),
    volume: sum(({ traded }) => traded.volume),
    rejected: sum(({ rejected }) => rejected),
    retailOrders: sum(({ retailOrders }) => retailOrders),
    retailShares: sum(({ traded }) => traded.retailVolume),
    improvedShares: sum(({ improvedShares }) => improvedShares),
    improvement: formatPrice(groups.reduce((total, { traded }) => total + traded.improvement, 0n)),
  };
}

function differenceOf(
  step: Step,
  rulebooks: Options['rulebooks'],
  events: readonly EngineEvent[],
  otherEvents: readonly EngineEvent[],
): Difference {
  const { seq, time, input } = step;
  return {
    seq,
    time: isoTime(time),
    order: idOf(input),
    symbol: 'symbol' in input ? input.symbol : [...events, ...otherEvents].find((event) => 'symbol' in event)?.symbol,
    command: inputText(step),
    base: resultOf(RULEBOOKS[rulebooks[0]], events),
    against: resultOf(RULEBOOKS[rulebooks[1]], otherEvents),
  };
}

function resultOf(rulebook: Rulebook, events: readonly EngineEvent[]): Result {
  const trades = events.filter((event) => event.type === 'trade');
  const rejected = events.find((event) => event.type === 'rejected');
  const fills = trades.map(({ qty, price, maker }) => `${qty} at ${dollars(price)} with ${maker}`).join('; ');
  const broken = events.find((event) => event.type === 'broken');
  const gains = trades.map((trade) => priceImprovement({ ...trade, improvement: programImprovement(rulebook, trade) }));
  const done = broken ? `Broke ${broken.qty} at ${dollars(broken.price)}` : fills || 'No fill';
  return {
    text: rejected ? `Rejected: ${rejected.text}` : done,
    fills: trades.map(({ taker, maker, qty, price }) => ({ taker, maker, qty, price: formatPrice(price) })),
    rejected: rejected?.reason,
    improvement: formatPrice(gains.reduce((sum, gain) => sum + gain, 0n)),
  };
}
