import { idOf, type Step } from '../timeline/steps.ts';
import { SHOWN_DEPTH } from '../timeline/thinning.ts';
import { clockText, dollars, listed, quoteText, shares } from '../wording.ts';
import type { Life } from './life.ts';
import { MatchTeller } from './match-teller.ts';
import { whyPassedOver } from './passed-over.ts';
import { outcomeOf } from './story.ts';
import type { Sentence } from './terms.ts';
import { fillsIn, type Trace } from './trace.ts';
import { priced, type Voice } from './voice.ts';

const FILLS_TOLD = 3;

/** What became of one order in a step, whether it came in, was filled, was passed over or had no part. */
export function answerFor(id: string, step: Step, trace: Trace, life: Life | undefined, voice: Voice): Sentence[] {
  const own = trace.decisions.filter((decision) => decision.id === id);
  const rejection = own.find((decision) => decision.type === 'rejected');
  if (rejection) {
    const what =
      step.input.type === 'order' ? voice.introduce(id) : `The request to ${step.input.type} ${voice.name(id)}`;
    return [voice.say(`${what} was rejected.`), voice.say(rejection.text, rejection.paragraph)];
  }
  const tellers = trace.matches.map((match) => new MatchTeller(match, voice));
  const parts = tellers.flatMap((teller) => (teller.match.arrival.id === id ? asTaker(teller) : asResting(teller, id)));
  const outcomes = own.flatMap((decision) => outcomeOf(decision, voice) ?? []);
  if (parts.length + outcomes.length > 0) return [...parts, ...outcomes];
  if (idOf(step.input) === id && step.input.type === 'replace') {
    return [
      voice.say(
        `${voice.introduce(id)} was changed and kept its place, since neither its price changed nor its size grew.`,
        voice.cite('priority'),
      ),
    ];
  }
  return asBystander(id, step, trace, life, voice);
}

function asTaker(teller: MatchTeller): Sentence[] {
  const { voice, match, reference, words } = teller;
  const { id, side, retail } = match.arrival;
  const fills = fillsIn(match);
  if (fills.length === 0) return [voice.say(`${voice.introduce(id)} did not trade on arrival.`), ...teller.stop()];
  const sign = side === 'sell' ? 1 : -1;
  const gain =
    retail === null || reference === null
      ? 0n
      : fills.reduce((sum, { qty, price }) => sum + BigInt(qty) * BigInt(Math.max(0, sign * (price - reference))), 0n);
  const improved = gain > 0n ? `, ${dollars(gain)} in all better than the ${words.own} of ${priced(reference)}` : '';
  return [
    voice.say(`${voice.introduce(id)} ${side === 'buy' ? 'bought' : 'sold'} ${teller.traded()}${improved}.`),
    ...fills.slice(0, FILLS_TOLD).map((fill) => teller.fill(fill)),
    ...teller.stop(),
  ];
}

function asResting(teller: MatchTeller, id: string): Sentence[] {
  const { voice, match } = teller;
  const taker = voice.introduce(match.arrival.id);
  const won = match.rounds.filter(({ fill, executed }) => executed && fill?.maker.id === id);
  const [first] = won;
  if (first?.fill) {
    const traded = teller.traded(won.flatMap(({ fill }) => fill ?? []));
    return [voice.say(`${voice.introduce(id)} got the fill: ${traded}, from ${taker}.`), ...teller.round(first)];
  }
  const passed = match.passed.find(({ resting }) => resting.id === id);
  const makers = [...new Set(fillsIn(match).map(({ maker }) => maker.id))];
  // An order that merely joins the book passes nobody over.
  if (!passed || (makers.length === 0 && match.arrival.retail === null && passed.reason === 'below-floor')) return [];
  const others =
    makers.length > FILLS_TOLD
      ? `${makers.length} other orders`
      : listed(makers.map((maker) => voice.introduce(maker)));
  const headline =
    makers.length > 0
      ? `${voice.introduce(id)} did not get the fill: ${taker} traded ${teller.traded()} with ${others}.`
      : `${voice.introduce(id)} did not trade with ${taker}.`;
  return [voice.say(headline), ...whyPassedOver(teller, passed)];
}

function asBystander(
  id: string,
  { seq }: Step,
  { book, watched }: Trace,
  life: Life | undefined,
  voice: Voice,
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
      voice.say(
        `${voice.introduce(id)} was resting with ${shares(order.leaves)} at ${priced(order.ranked)}${reach}, ${place}.${nbbo}`,
      ),
      voice.say(order.ineligible ?? waits, order.entered.rpi ? voice.cite('rpiOrder') : undefined),
    ];
  }
  if (!life?.entered) return [voice.say(`${voice.name(id)} was not on the book.`)];
  const at = (when: number): string => {
    const time = life.entries.find((entry) => entry.seq === when)?.time;
    return time ? `at ${clockText(time)}` : `at step ${when}`;
  };
  if (seq < life.from)
    return [voice.say(`${voice.name(id)} was not yet on the book: it came in later, ${at(life.from)}.`)];
  if (seq > life.to)
    return [voice.say(`${voice.name(id)} was no longer on the book: it had been ${life.state} ${at(life.to)}.`)];
  return [
    voice.say(
      `${voice.name(id)} was resting behind at least ${SHOWN_DEPTH} orders with a better price or an earlier time.`,
      voice.cite('priority'),
    ),
  ];
}
