import { idOf } from '../../../replay/recorded.ts';
import { clockText, dollars, listed, quoteText, shares } from '../../../runtime/wording.ts';
import type { StoredStep } from '../input/steps.ts';
import { SHOWN_DEPTH } from '../timeline/checkpoints.ts';
import type { Life } from './life.ts';
import { MatchExplainer } from './match-explainer.ts';
import { whyPassedOver } from './passed-over.ts';
import { type Phrasing, priced } from './phrasing.ts';
import { outcomeOf } from './story.ts';
import { fillsIn, type Trace } from './trace.ts';
import type { Sentence } from './vocabulary.ts';

const FILLS_SHOWN = 3;

/** What became of one order in a step, whether it came in, was filled, was passed over or had no part. */
export function answerFor(
  id: string,
  step: StoredStep,
  trace: Trace,
  life: Life | undefined,
  phrasing: Phrasing,
): Sentence[] {
  const own = trace.decisions.filter((decision) => decision.id === id);
  const rejection = own.find((decision) => decision.type === 'rejected');
  if (rejection) {
    const what =
      step.input.type === 'order' ? phrasing.introduce(id) : `The request to ${step.input.type} ${phrasing.name(id)}`;
    return [phrasing.say(`${what} was rejected.`), phrasing.say(rejection.text, rejection.paragraph)];
  }
  const explainers = trace.matches.map((match) => new MatchExplainer(match, phrasing));
  const parts = explainers.flatMap((explainer) =>
    explainer.match.arrival.id === id ? asTaker(explainer) : asResting(explainer, id),
  );
  const outcomes = own.flatMap((decision) => outcomeOf(decision, phrasing) ?? []);
  if (parts.length + outcomes.length > 0) return [...parts, ...outcomes];
  if (idOf(step.input) === id && step.input.type === 'replace') {
    return [
      phrasing.say(
        `${phrasing.introduce(id)} was changed and kept its place, since neither its price changed nor its size grew.`,
        phrasing.cite('priority'),
      ),
    ];
  }
  return asBystander(id, step, trace, life, phrasing);
}

function asTaker(explainer: MatchExplainer): Sentence[] {
  const { phrasing, match, reference, words } = explainer;
  const { id, side, retail } = match.arrival;
  const fills = fillsIn(match);
  const ending = [
    ...(['limit', 'away'].includes(match.arrival.floorSource) ? [] : explainer.arrival().slice(1)),
    ...match.rounds.flatMap((round) => explainer.prevention(round)).slice(0, FILLS_SHOWN),
    ...explainer.stop(),
  ];
  if (fills.length === 0) return [phrasing.say(`${phrasing.introduce(id)} did not trade on arrival.`), ...ending];
  const sign = side === 'sell' ? 1 : -1;
  const gain =
    retail === null || reference === null
      ? 0n
      : fills.reduce((sum, { qty, price }) => sum + BigInt(qty) * BigInt(Math.max(0, sign * (price - reference))), 0n);
  const improved = gain > 0n ? `, ${dollars(gain)} in all better than the ${words.own} of ${priced(reference)}` : '';
  return [
    phrasing.say(`${phrasing.introduce(id)} ${side === 'buy' ? 'bought' : 'sold'} ${explainer.traded()}${improved}.`),
    ...fills.slice(0, FILLS_SHOWN).map((fill) => explainer.fill(fill)),
    ...ending,
  ];
}

function asResting(explainer: MatchExplainer, id: string): Sentence[] {
  const { phrasing, match } = explainer;
  const taker = phrasing.introduce(match.arrival.id);
  const won = match.rounds.filter(({ fill, executed }) => executed && fill?.maker.id === id);
  const [first] = won;
  if (first?.fill) {
    const traded = explainer.traded(won.flatMap(({ fill }) => fill ?? []));
    return [
      phrasing.say(`${phrasing.introduce(id)} got the fill: ${traded}, from ${taker}.`),
      ...explainer.round(first),
    ];
  }
  const passed = match.passed.find(({ resting }) => resting.id === id);
  const makers = [...new Set(fillsIn(match).map(({ maker }) => maker.id))];
  // An order that merely joins the book passes nobody over.
  if (!passed || (makers.length === 0 && match.arrival.retail === null && passed.reason === 'below-floor')) return [];
  const others =
    makers.length > FILLS_SHOWN
      ? `${makers.length} other orders`
      : listed(makers.map((maker) => phrasing.introduce(maker)));
  const headline =
    makers.length > 0
      ? `${phrasing.introduce(id)} did not get the fill: ${taker} traded ${explainer.traded()} with ${others}.`
      : `${phrasing.introduce(id)} did not trade with ${taker}.`;
  return [phrasing.say(headline), ...whyPassedOver(explainer, passed)];
}

function asBystander(
  id: string,
  { seq }: StoredStep,
  { book, watched }: Trace,
  life: Life | undefined,
  phrasing: Phrasing,
): Sentence[] {
  const queue = [book?.bids, book?.asks].find((side) => side?.some((order) => order.id === id));
  const order = watched ?? queue?.find((each) => each.id === id);
  if (order) {
    const place = queue ? `number ${queue.findIndex((each) => each.id === id) + 1} in line` : `in ${order.symbol}`;
    const reach = order.reach === null ? '' : `, able to step up to ${dollars(order.reach)}`;
    const nbbo = book && queue ? ` The NBBO was ${quoteText(book.nbbo)}.` : '';
    const waits = order.entered.rpi
      ? 'It could trade, but only with an incoming Retail Order on the other side.'
      : 'It could trade, but nothing came in against it here.';
    return [
      phrasing.say(
        `${phrasing.introduce(id)} was resting with ${shares(order.leaves)} at ${priced(order.ranked)}${reach}, ${place}.${nbbo}`,
      ),
      phrasing.say(order.ineligible ?? waits, order.entered.rpi ? phrasing.cite('rpiOrder') : undefined),
    ];
  }
  if (!life?.entered) return [phrasing.say(`${phrasing.name(id)} was not on the book.`)];
  const at = (when: number): string => {
    const time = life.entries.find((entry) => entry.seq === when)?.time;
    return time ? `at ${clockText(time)}` : `at step ${when}`;
  };
  if (seq < life.from)
    return [phrasing.say(`${phrasing.name(id)} was not yet on the book: it came in later, ${at(life.from)}.`)];
  if (seq > life.to)
    return [phrasing.say(`${phrasing.name(id)} was no longer on the book: it had been ${life.state} ${at(life.to)}.`)];
  return [
    phrasing.say(
      `${phrasing.name(id)} was resting behind at least ${SHOWN_DEPTH} orders with a better price or an earlier time.`,
      phrasing.cite('priority'),
    ),
  ];
}
