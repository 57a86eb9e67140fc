import {
  type Command,
  Engine,
  type EngineEvent,
  formatPrice,
  RULEBOOKS,
  type RulebookName,
} from '../../../../engine/index.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import { dollars } from '../../../runtime/wording.ts';
import { inputText } from '../input/describe.ts';
import type { Source } from '../input/source.ts';
import { idOf, isoTime } from '../input/steps.ts';
import type { Comparison, Difference, Result, RulebookTotals } from './vocabulary.ts';

type Sums = { -readonly [Key in keyof RulebookTotals]: Key extends 'improvement' ? bigint : RulebookTotals[Key] };

/** Runs one flow of commands under two rulebooks, in step, and keeps the first `limit` commands that fare differently. */
export async function whatIf(source: Source, against: RulebookName, limit: number): Promise<Comparison> {
  if (source.mode !== 'orders') {
    throw new Refusal('Market data holds no orders to run under another rulebook. Open a session file or a FIX log.');
  }
  const [base, other] = [new Run(source.rulebook), new Run(against)];
  const differences: Difference[] = [];
  let differing = 0;
  for await (const { arrivals } of source.read(0)) {
    for (const arrival of arrivals) {
      const command = arrival.input as Command;
      const [events, otherEvents] = [base.apply(command), other.apply(command)];
      if (outline(events, command) === outline(otherEvents, command) || ++differing > limit) continue;
      differences.push({
        seq: arrival.seq,
        time: isoTime(arrival.time),
        order: idOf(command),
        symbol:
          'symbol' in command ? command.symbol : [...events, ...otherEvents].find((event) => 'symbol' in event)?.symbol,
        command: inputText(arrival),
        base: resultOf(events),
        against: resultOf(otherEvents),
      });
    }
  }
  return { base: base.totals(), against: other.totals(), differing, differences };
}

class Run {
  readonly #engine: Engine;
  readonly #sums: Sums;

  constructor(rulebook: RulebookName) {
    this.#engine = new Engine(RULEBOOKS[rulebook]);
    this.#sums = {
      rulebook,
      trades: 0,
      volume: 0,
      rejected: 0,
      retailOrders: 0,
      retailShares: 0,
      improvedShares: 0,
      improvement: 0n,
    };
  }

  apply(command: Command): readonly EngineEvent[] {
    const sums = this.#sums;
    const events = this.#engine.apply(command);
    for (const event of events) {
      if (event.type === 'rejected' && command.type === 'order') sums.rejected++;
      if (event.type === 'accepted' && command.type === 'order' && command.retail) sums.retailOrders++;
      if (event.type !== 'trade') continue;
      sums.trades++;
      sums.volume += event.qty;
      if (event.retail) sums.retailShares += event.qty;
      if (event.improvement) sums.improvedShares += event.qty;
    }
    sums.improvement += improvementOf(events);
    return events;
  }

  totals(): RulebookTotals {
    return { ...this.#sums, improvement: formatPrice(this.#sums.improvement) };
  }
}

/** A cancel that finds its order gone only echoes the fill that differed, so only an order's own reject counts. */
function outline(events: readonly EngineEvent[], command: Command): string {
  let text = '';
  for (const event of events) {
    if (event.type === 'trade')
      text += JSON.stringify([event.taker, event.maker, event.qty, event.price, event.improvement]);
    else if (event.type === 'rejected' && event.reason !== 'unknown-order' && command.type !== 'cancel')
      text += 'rejected';
  }
  return text;
}

function improvementOf(events: readonly EngineEvent[]): bigint {
  let sum = 0n;
  for (const event of events)
    if (event.type === 'trade' && event.improvement) sum += BigInt(event.improvement) * BigInt(event.qty);
  return sum;
}

function resultOf(events: readonly EngineEvent[]): Result {
  const trades = events.filter((event) => event.type === 'trade');
  const rejected = events.find((event) => event.type === 'rejected');
  const fills = trades.map(({ qty, price, maker }) => `${qty} at ${dollars(price)} with ${maker}`).join('; ');
  return {
    text: rejected ? `Rejected: ${rejected.text}` : fills || 'No fill',
    fills: trades.map(({ taker, maker, qty, price }) => ({ taker, maker, qty, price: formatPrice(price) })),
    rejected: rejected?.reason,
    improvement: formatPrice(improvementOf(events)),
  };
}
