import { bookRow } from '../timeline/moment.ts';
import { opposite } from '../timeline/tape.ts';
import { MatchExplainer } from './match-explainer.ts';
import { PASS_LABELS } from './passed-over.ts';
import type { Phrasing } from './phrasing.ts';
import { fillsIn, type Trace } from './trace.ts';
import type { Explanation, QueueRow } from './vocabulary.ts';

/** How many orders are listed beyond the last that traded. */
const ROWS_BEYOND = 10;

/** The queue that the step's taker met: that of the match in which `order` had a part, or else of the first. */
export function queueOf({ book, matches }: Trace, order: string | undefined, phrasing: Phrasing): Explanation['queue'] {
  const involved = matches.find(
    (match) => match.arrival.id === order || fillsIn(match).some(({ maker }) => maker.id === order),
  );
  const match = involved ?? matches[0];
  if (!match || !book || match.rounds.length === 0) return undefined;
  const side = opposite(match.arrival.side);
  const explainer = new MatchExplainer(match, phrasing);
  const fills = Map.groupBy(fillsIn(match), ({ maker }) => maker.id);
  const passed = new Map(match.passed.map((decision) => [decision.resting.id, decision]));

  const all = (side === 'buy' ? book.bids : book.asks).map((resting, index): QueueRow => {
    const [own = [], pass] = [fills.get(resting.id), passed.get(resting.id)];
    // The decision's prices are later than the book's where a quote moved the order first.
    const { ranked, executable } = own[0]?.maker ?? pass?.resting ?? resting;
    const outcome = own[0]
      ? phrasing.say(`Got ${explainer.traded(own)}`, own[0].paragraph)
      : phrasing.say(pass ? PASS_LABELS[pass.reason] : 'Gone by then', pass?.paragraph);
    return {
      ...bookRow(resting),
      price: ranked,
      executable,
      place: index + 1,
      filled: own.reduce((sum, { qty }) => sum + qty, 0),
      outcome,
    };
  });
  const last = all.findLastIndex(({ filled }) => filled > 0) + ROWS_BEYOND;
  const rows = all.filter((row, index) => index <= last || row.order === order);
  return rows.length > 0 ? { side, rows, omitted: all.length - rows.length } : undefined;
}
