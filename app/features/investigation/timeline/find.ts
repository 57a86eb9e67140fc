import { quoted } from '../../../formats/input/file.ts';
import { momentIn } from '../../../formats/moment.ts';
import { inBase36 } from '../../../protocol/orders/ids.ts';
import { idOf } from '../../../replay/recorded.ts';
import { stepAtTime } from '../../../replay/runner.ts';
import type { Source } from '../../../replay/source.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import { NANOS_PER_MS, NANOS_PER_SECOND, type Nanos, nanosOf } from '../../../runtime/time/instant.ts';
import { counted } from '../../../runtime/wording.ts';
import { type Filter, mentions } from '../input/steps.ts';
import { SHOWN_DEPTH } from './checkpoints.ts';
import type { TapeRow } from './tape.ts';
import type { Target } from './target.ts';
import type { Timeline } from './timeline.ts';

export interface Place {
  readonly seq: number;
  /** Set where the place belongs to a symbol or an order of its own. */
  readonly symbol?: string;
  readonly order?: string;
  /** Why here, where that is not plain from the target. */
  readonly note?: string;
}

const TRADES_WEIGHED = 200;
const LATE = NANOS_PER_MS - 1n;

export function find(timeline: Timeline, target: Target, filter: Filter): Place {
  const { blocks, tape, totals } = timeline;
  switch (target.kind) {
    case 'seq':
      return { seq: Math.min(target.seq, totals.steps) };
    case 'clock':
      return { seq: blocks.seqAt(nanosOf(target.epochMs) + LATE, totals.steps) };
    case 'step': {
      const isBack = target.direction === 'back';
      const [step] = blocks.walk(target.from + (isBack ? -1 : 1), target.direction, filter, Number.POSITIVE_INFINITY);
      return step
        ? { seq: step.seq }
        : isBack
          ? { seq: 0 }
          : { seq: Math.min(target.from, totals.steps), note: 'There is no later message.' };
    }
    case 'trade': {
      const { from } = target;
      const isBack = target.direction === 'back';
      const [trade] = isBack
        ? tape.upTo(from - 1, { symbol: filter.symbol }, 1)
        : tape.between(from + 1, totals.steps, filter.symbol, 1);
      return trade
        ? { seq: trade.seq }
        : { seq: Math.min(from, totals.steps), note: `There is no ${isBack ? 'earlier' : 'later'} trade.` };
    }
    case 'text':
      return findText(timeline, target.text, target.anySymbol ? { member: filter.member } : filter);
  }
}

/** The order that a person means by its id or, from an order log, by its ClOrdID alone or the venue's OrderID. */
export function resolveOrder({ blocks }: Timeline, text: string, member?: string): string | undefined {
  if (blocks.ofOrder(text, 'named').length > 0) return text;
  // BOE carries as a number what FIX and PITCH spell in base 36.
  const spellings = [text, ...(/^\d{1,20}$/.test(text) ? [inBase36(text, 12) ?? ''] : [])];
  const byClOrdId = blocks.idsEndingIn(text);
  const ids = byClOrdId.length > 0 ? byClOrdId : spellings.flatMap((each) => blocks.idsWithOrderId(each));
  if (ids.length <= 1) return ids[0];
  if (ids.includes(`${member}:${text}`)) return `${member}:${text}`;
  throw new Refusal(`Several members have an order ${quoted(text)}. Name it in full: ${ids.slice(0, 5).join(', ')}.`);
}

export function isTime(text: string): boolean {
  return /^(\d{1,2}:\d\d|(\d+=)?\d{8}-\d\d:|\d{1,4}[-/.]\d\d?[-/.]\d+.*:)/.test(text);
}

function findText(timeline: Timeline, text: string, filter: Filter): Place {
  if (isTime(text)) return findTime(timeline, text, filter);
  const order = resolveOrder(timeline, text, filter.member);
  for (const first of order === undefined ? [] : timeline.blocks.ofOrder(order, 'named')) {
    const step = timeline.blocks
      .read(first)
      .find(({ input, events }) => idOf(input) === order || events.some((event) => mentions(event, order ?? '')));
    if (step) return { seq: step.seq, symbol: step.symbol, order };
  }
  const trade = timeline.tape.find(text);
  if (trade) return { seq: trade.seq, symbol: trade.symbol, order: trade.maker ?? undefined };
  throw new Refusal(
    `There is no order or trade ${quoted(text)} here. Give a time (10:31:07), an order's id or OrderID, an ExecID, or a trade's number (#12).`,
  );
}

/** A person's "10:31:07" is the whole of that second, and what they want to see in it is a trade. */
export function findTime(timeline: Timeline, text: string, { symbol, member }: Filter): Place {
  const { blocks, tape, totals } = timeline;
  if (totals.firstTime === undefined || totals.lastTime === undefined) {
    throw new Refusal('These records have no times. Go to an order or a trade instead.');
  }
  const time = momentIn(text, totals.firstTime);
  const span = spanOf(text);
  const [before, last] = [blocks.seqAt(time - 1n, totals.steps), blocks.seqAt(time + span - 1n, totals.steps)];
  const trades =
    member !== undefined || span <= NANOS_PER_SECOND ? tape.between(before + 1, last, symbol, TRADES_WEIGHED) : [];
  const weights = trades.map((trade) => (member === undefined ? 1 : relevanceTo(timeline, trade, member)));
  const trade = trades[weights.indexOf(Math.max(1, ...weights))];
  if (trade) {
    const which = member === undefined ? 'the first' : `the one that most concerns ${member}`;
    const others = trades.some((each) => each.seq !== trade.seq);
    const count = `${counted(trades.length, 'trade')}${trades.length === TRADES_WEIGHED ? ' or more' : ''}`;
    return {
      seq: trade.seq,
      symbol: trade.symbol,
      note: others ? `${count} took place at ${text}. This is ${which}.` : undefined,
    };
  }
  const outside = time + span <= totals.firstTime ? 'begin after' : time > totals.lastTime ? 'end before' : undefined;
  const quiet =
    member === undefined ? undefined : `No trade at ${text} concerns ${member}${symbol ? ` in ${symbol}` : ''}.`;
  return { seq: blocks.seqAt(time, totals.steps), note: outside ? `The records ${outside} ${text}.` : quiet };
}

/** As `findTime`, in a timeline that may hold only part of `source`. Where there is no trade, any symbol's step counts. */
export async function findTimeIn(source: Source, timeline: Timeline, text: string, filter: Filter): Promise<Place> {
  const place = findTime(timeline, text, filter);
  if (timeline.source === source || place.symbol !== undefined) return place;
  return { ...place, seq: (await stepAtTime(source, momentIn(text, timeline.totals.firstTime ?? 0n))) ?? place.seq };
}

function spanOf(text: string): Nanos {
  const [, seconds, fraction = ''] = /\d:\d\d(:\d\d)?(?:[.,](\d{1,9}))?/.exec(text) ?? [];
  return seconds ? 10n ** BigInt(9 - fraction.length) : 60n * NANOS_PER_SECOND;
}

/** Highest for a trade that went past the member's RPI interest, since that is what members call about. */
function relevanceTo(timeline: Timeline, trade: TapeRow, member: string): number {
  if (trade.takerMember === member || trade.makerMember === member) return 2;
  const book = timeline.explanations.before(trade.seq).engine.book(trade.symbol, SHOWN_DEPTH);
  const own = (trade.side === 'buy' ? book?.asks : book?.bids)?.filter((order) => order.member === member) ?? [];
  if (own.length === 0) return 0;
  return trade.improvement !== null && own.some(({ entered }) => entered.rpi) ? 3 : 1;
}
