import type { Rulebook } from '../../../../engine/index.ts';
import { dollars, listed, orderText, quoteText, shares } from '../../../runtime/wording.ts';
import { CANCEL_CAUSES } from './causes.ts';
import type { Disclosure, Print } from './disclosure.ts';
import { Phrasing, SIDE_WORDS } from './phrasing.ts';
import { type Sentence, sentenceText } from './vocabulary.ts';

const PRICES_LISTED = 10;
const SCOPE = 'This account draws only on your own order and on public market data.';

/** The answer that may be sent to a member. It states rules in general, and never which one another order won by. */
export function textForMember(rulebook: Rulebook, told: Disclosure, amendments: readonly string[]): string {
  const { order, time, nbbo } = told;
  const phrasing = new Phrasing(rulebook, new Map());
  const when = time ? `On ${time.slice(0, 10)} at ${time.slice(11, -6)} Eastern` : 'At that moment';
  const sentences = [...ownPart(told, phrasing), ...publicPart(told, phrasing)];
  return [
    `Your order ${order.id} was entered as ${orderText(order)}.`,
    nbbo ? `${when}, the NBBO in ${order.symbol} was ${quoteText(nbbo)}.` : `${when}:`,
    ...sentences.map(sentenceText),
    ...amendments,
    SCOPE,
  ].join('\n');
}

function ownPart(told: Disclosure, phrasing: Phrasing): Sentence[] {
  const { order, request, standing, presence, fills, reports } = told;
  const texts: string[] = [];
  if (standing) {
    const { leaves, price, reach } = standing;
    const range = reach === undefined ? '' : `, able to step up to ${dollars(reach)}`;
    texts.push(`It was resting with ${shares(leaves)}${price === undefined ? '' : ` at ${dollars(price)}`}${range}.`);
  } else if (presence === 'not-yet') texts.push('It had not yet come in.');
  else if (presence !== 'resting') texts.push(`It was not on the book: it had been ${presence}.`);
  else if (request !== 'order') texts.push('It was resting.');

  if (fills.length > 0) texts.push(`It ${order.side === 'buy' ? 'bought' : 'sold'} ${tradedText(fills)}.`);
  else if (request === 'order' && !reports.some(({ type }) => type === 'rejected'))
    texts.push('It did not trade on arrival.');
  for (const report of reports) texts.push(reportText(report, request));
  return texts.map((text) => phrasing.say(text));
}

function reportText(report: Disclosure['reports'][number], request: Disclosure['request']): string {
  switch (report.type) {
    case 'rejected':
      return `${request === 'order' ? 'The order' : `Your request to ${request} it`} was rejected. ${report.text}`;
    case 'cancelled':
      return `It had ${shares(report.qty)} cancelled ${CANCEL_CAUSES[report.reason]}.`;
    case 'routed':
      return `It had ${shares(report.qty)} routed to another market.`;
    case 'replaced':
      return `It was changed, with ${shares(report.leaves)} open.`;
  }
}

function publicPart(told: Disclosure, phrasing: Phrasing): Sentence[] {
  const { order, standing, hasMoved, request, fills, prints } = told;
  const sentences: Sentence[] = [];
  if (prints.length > 0)
    sentences.push(phrasing.say(`The public feed shows ${tradedText(prints)} traded, in which it had no part.`));
  if (!standing || request || fills.length > 0) return sentences;
  if (standing.ineligible && !hasMoved) return [...sentences, phrasing.say(standing.ineligible)];
  if (prints.length > 0) sentences.push(...priorityRules(told, phrasing));
  if (order.rpi) {
    const text = 'RPI interest trades only with an incoming Retail Order on the other side.';
    sentences.push(phrasing.say(text, phrasing.cite('rpiOrder')));
  }
  return sentences;
}

/** Chosen by the printed prices alone, which the member can compare with its own. */
function priorityRules({ order, standing, hasMoved, prints }: Disclosure, phrasing: Phrasing): Sentence[] {
  const { better } = SIDE_WORDS[order.side];
  const [sign, contra] = order.side === 'buy' ? [1, 'sell'] : [-1, 'buy'];
  const { price, reach } = standing ?? {};
  const isBeyond = (own: number): boolean => prints.every((print) => sign * (print.price - own) > 0);
  const rule = `An incoming order to ${contra} trades at the best price open to it`;
  if (price === undefined || hasMoved || !isBeyond(price)) {
    const text = `${rule}. At one price, orders rank by their type, displayed ones first, and then by time.`;
    return [phrasing.say(text, phrasing.cite('priority'))];
  }
  const sentences = [
    phrasing.say(`That is ${better} your price of ${dollars(price)}. ${rule}.`, phrasing.cite('priority')),
  ];
  if (reach === undefined) return sentences;
  const text = isBeyond(reach)
    ? `It is also ${better} ${dollars(reach)}, the furthest that your order could step up.`
    : 'An Enhanced RPI Order steps up only where the rule allows. Of any that can, the furthest reach goes first, and then the earliest.';
  return [...sentences, phrasing.say(text, phrasing.cite('highestReach'))];
}

function tradedText(prints: readonly Print[]): string {
  const byPrice = Map.groupBy(prints, ({ price }) => price);
  const total = (some: readonly Print[]): string => shares(some.reduce((sum, { qty }) => sum + qty, 0));
  if (byPrice.size > PRICES_LISTED) return `${total(prints)} at ${byPrice.size} prices`;
  return listed([...byPrice].map(([price, some]) => `${total(some)} at ${dollars(price)}`));
}
