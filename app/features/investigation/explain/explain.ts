import { RULEBOOKS } from '../../../../engine/index.ts';
import { place } from '../../../formats/input/file.ts';
import { idOf } from '../../../replay/recorded.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import { noQuoteText } from '../audit/doubts.ts';
import { inputText, outcomeText } from '../input/describe.ts';
import { type Filter, fillsOf, isoTime, type StoredStep } from '../input/steps.ts';
import type { Timeline } from '../timeline/timeline.ts';
import { answerFor } from './answer.ts';
import { disclosureOf } from './disclosure.ts';
import { textForMember } from './for-member.ts';
import { explainFromTheRecord } from './from-the-record.ts';
import { lifeOf } from './life.ts';
import { Phrasing } from './phrasing.ts';
import { queueOf } from './queue.ts';
import { storyOf } from './story.ts';
import { fillsIn, type Trace, trace } from './trace.ts';
import type { Explanation, ExplanationBody, Question, Sentence } from './vocabulary.ts';

const BLOCKS_SEARCHED = 10;

export function explain(timeline: Timeline, question: Question): Explanation {
  const { seq } = question;
  const { mode, rulebook } = timeline.source;
  if (seq > timeline.totals.steps) throw new Refusal(`The records end at step ${timeline.totals.steps}.`);
  const step = timeline.blocks.step(seq);
  const known = { seq, time: isoTime(step?.time), rulebook, findings: timeline.findings.at(seq) };
  if (!step) return { ...known, answer: [{ text: 'Nothing has happened yet.' }], story: [] };
  const recorded = mode === 'orders' ? explainFromTheRecord(timeline, step, question) : undefined;
  const isCommand = mode === 'orders' && step.input.type !== 'trade' && step.input.type !== 'none';
  const body = recorded ?? (isCommand ? explainCommand : explainMarketData)(timeline, step, question);
  const caveat = !recorded && known.findings.some(({ kind }) => kind !== 'wrong-rli');
  const told = new Set(known.findings.flatMap(({ doubts }) => doubts));
  const doubts = doubtsOf(timeline, step, body).filter((doubt) => !told.has(doubt));
  return {
    ...known,
    ...(doubts.length > 0 && { doubts }),
    ...body,
    origin: timeline.source.isJournal ? `journal entry ${seq}` : place(step.file, step.line),
    // A member must not be told that the rules' outcome is what happened.
    ...(caveat && { forMember: undefined, answer: asTheRulesHaveIt(body.answer) }),
  };
}

function doubtsOf(
  { findings, source, totals, coverage }: Timeline,
  { seq, input }: StoredStep,
  body: ExplanationBody,
): string[] {
  const { symbol, order, market } = body;
  const doubts = findings.doubtsAt(seq, symbol);
  if (source.isJournal || symbol === undefined || order === undefined) return doubts;
  const [member, another] = totals.members;
  if (coverage.executions && member !== undefined && another === undefined && !findings.remarks.lacksOrdersIn(symbol))
    doubts.unshift(`The files hold only ${member}'s orders, so this book lacks any other member's.`);
  // The first order in a symbol that nothing has quoted finds no book at all.
  const isUnquoted = market
    ? (market.away.bid ?? market.away.ask) === null
    : input.type === 'order' || input.type === 'trade';
  return isUnquoted && source.mode === 'orders' ? [noQuoteText(symbol), ...doubts] : doubts;
}

function asTheRulesHaveIt([first, ...rest]: readonly Sentence[]): Sentence[] {
  return first ? [{ ...first, text: `By the rules, though not by the record: ${first.text}` }, ...rest] : [];
}

function explainCommand(timeline: Timeline, step: StoredStep, question: Question): ExplanationBody {
  const rulebook = RULEBOOKS[timeline.source.rulebook];
  const symbol = step.symbol ?? question.symbol;
  const traced = trace(timeline, step, symbol, question.order);
  const ofMember = (member: string): string | undefined =>
    likeliestOrderOf(traced, step, member) ?? latestOrderOf(timeline, step.seq, { symbol, member });
  const asked = question.order ?? (question.member === undefined ? undefined : ofMember(question.member));
  const order = asked ?? idOf(step.input) ?? traced.matches[0]?.arrival.id;
  const life = order === undefined ? undefined : lifeOf(timeline, order, step.seq);
  const orders = new Map(life?.entered ? [[life.id, life.entered], ...traced.orders] : traced.orders);
  const phrasing = new Phrasing(rulebook, orders);
  const story = [phrasing.say(`${inputText(step)}.`), ...storyOf(traced, phrasing)];
  const entered = life?.entered ?? (order === undefined ? undefined : orders.get(order));
  const later = timeline.findings.remarks
    .amendmentsOf(step.seq)
    .filter(({ taker, maker }) => order === taker || order === maker);
  const answer =
    order === undefined
      ? story.slice(0, 1)
      : [...answerFor(order, step, traced, life, phrasing), ...later.map(({ text }) => ({ text }))];
  const { book } = traced;
  const isAbsent = asked === undefined && question.member !== undefined && symbol !== undefined;
  return {
    symbol,
    order,
    member: entered?.member,
    answer: isAbsent
      ? [phrasing.say(`${question.member} had no order in view on the ${symbol} book at this moment.`), ...answer]
      : answer,
    forMember:
      life &&
      entered &&
      textForMember(
        rulebook,
        disclosureOf(entered, step, traced, life),
        later.map(({ forParty }) => forParty),
      ),
    market: book && { nbbo: book.nbbo, away: book.away, rli: book.rli },
    story: order === undefined ? story.slice(1) : story,
    queue: queueOf(traced, order, phrasing),
    life,
  };
}

/** The member's order that a call from them is most likely to be about: first of all, RPI interest that was passed over. */
function likeliestOrderOf({ matches, orders }: Trace, step: StoredStep, member: string): string | undefined {
  const trading = matches.filter((match) => match.arrival.retail !== null || fillsIn(match).length > 0);
  const passed = trading.flatMap((match) => match.passed.map(({ resting }) => resting.id));
  const makers = trading.flatMap((match) => fillsIn(match).map(({ maker }) => maker.id));
  const rpi = (ids: Iterable<string>): string[] => [...ids].filter((id) => orders.get(id)?.rpi);
  const likeliest = [idOf(step.input), ...makers, ...rpi(passed), ...passed, ...rpi(orders.keys()), ...orders.keys()];
  return likeliest.find((id) => id !== undefined && orders.get(id)?.member === member);
}

/** The member's latest order, for when it has none on the book: the answer then says what became of that one. */
function latestOrderOf({ blocks }: Timeline, seq: number, filter: Filter): string | undefined {
  for (const { input, member, events } of blocks.walk(seq, 'back', filter, BLOCKS_SEARCHED)) {
    const own =
      member === filter.member
        ? idOf(input)
        : fillsOf(events).findLast((fill) => fill.makerMember === filter.member)?.maker;
    if (own !== undefined) return own;
  }
  return undefined;
}

function explainMarketData(
  timeline: Timeline,
  step: StoredStep,
  { order = idOf(step.input) }: Question,
): ExplanationBody {
  const outcome = outcomeText(step);
  const text =
    'Market data shows what a book did, and not why. Open the orders (a FIX log or a session file) to see the reasons.';
  return {
    symbol: step.symbol,
    order,
    answer: [{ text: `${inputText(step)}.${outcome && ` ${outcome}.`}` }, { text }],
    story: [],
    life: order === undefined ? undefined : lifeOf(timeline, order, step.seq),
  };
}
