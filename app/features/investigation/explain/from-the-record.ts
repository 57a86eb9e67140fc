import { RULEBOOKS } from '../../../../engine/index.ts';
import { idOf } from '../../../replay/recorded.ts';
import { clockText, dollars, quoteText, shares } from '../../../runtime/wording.ts';
import { inputText } from '../input/describe.ts';
import { type Fill, fillsOf, isoTime, type StoredStep } from '../input/steps.ts';
import { SHOWN_DEPTH } from '../timeline/checkpoints.ts';
import type { Timeline } from '../timeline/timeline.ts';
import { lifeOf } from './life.ts';
import { Phrasing } from './phrasing.ts';
import type { ExplanationBody, Question } from './vocabulary.ts';

const FILLS_SHOWN = 10;

const CANNOT_BE_TOLD =
  'The price is held against the quotes. Why these orders met, and whether another should have been first, cannot be told from these files.';

/** For a step that the engine cannot play again: a trade with an order that the files lack, a break or a correction. */
export function explainFromTheRecord(
  timeline: Timeline,
  step: StoredStep,
  question: Question,
): ExplanationBody | undefined {
  const { remarks } = timeline.findings;
  const [amendment] = remarks.amendmentsAt(step.seq);
  if (amendment) {
    const order = question.order ?? amendment.maker ?? amendment.taker ?? undefined;
    const life = order === undefined ? undefined : lifeOf(timeline, order, amendment.tradeSeq);
    const answer = [{ text: amendment.text }];
    return { symbol: step.symbol, order, member: life?.entered?.member, answer, story: [], life };
  }
  const unchecked = remarks.uncheckedAt(step.seq);
  const symbol = unchecked[0]?.symbol;
  if (symbol === undefined) return undefined;

  const fills = fillsOf(step.events);
  const book = timeline.explanations.before(step.seq).engine.book(symbol, SHOWN_DEPTH);
  const resting = [...(book?.bids ?? []), ...(book?.asks ?? [])];
  const parties = fills.flatMap((fill) => [
    { id: fill.maker, member: fill.makerMember },
    { id: fill.taker, member: fill.takerMember },
  ]);
  const ofMember = [...parties, ...resting].find(({ id, member }) => id && member === question.member)?.id;
  const order = question.order ?? ofMember ?? idOf(step.input) ?? parties.find(({ id }) => id)?.id;
  const life = order === undefined ? undefined : lifeOf(timeline, order, step.seq);
  const phrasing = new Phrasing(
    RULEBOOKS[timeline.source.rulebook],
    new Map(life?.entered && [[life.id, life.entered]]),
  );
  const own = fills.filter(({ taker, maker }) => order === taker || order === maker);
  const time = isoTime(step.time);
  const when = time ? ` at ${clockText(time)}` : '';
  const told = (own.length > 0 ? own : fills).slice(0, FILLS_SHOWN);
  const texts = [
    own.length === 0 && order !== undefined && `${phrasing.introduce(order)} had no part in this trade.`,
    ...told.map((fill) => `${fillText(fill, order, phrasing)}${when}.`),
    book && `The NBBO was ${quoteText(book.nbbo)}.`,
    ...new Set(unchecked.slice(0, FILLS_SHOWN).map(({ lack }) => lack)),
    CANNOT_BE_TOLD,
    ...remarks.amendmentsOf(step.seq).map(({ text }) => text),
  ];
  return {
    symbol,
    order,
    member: life?.entered?.member ?? parties.find(({ id }) => id === order)?.member,
    answer: texts.flatMap((text) => (text ? phrasing.say(text) : [])),
    market: book && { nbbo: book.nbbo, away: book.away, rli: book.rli },
    story: step.input.type === 'trade' ? [] : [phrasing.say(`${inputText(step)}.`)],
    life,
  };
}

function fillText({ taker, maker, qty, price }: Fill, order: string | undefined, phrasing: Phrasing): string {
  const [own = '', other] =
    taker === undefined || (maker !== undefined && maker === order) ? [maker, taker] : [taker, maker];
  const against = other === undefined ? '' : ` by ${phrasing.name(other)}`;
  return `${phrasing.introduce(own)} was filled for ${shares(qty)} at ${dollars(price)}${against}`;
}
