import type { Candidate, FillView, Price, RoundDecision, StepUpView } from '../../../../engine/index.ts';
import { counted, dollars, listed, quoteText, shares } from '../../../runtime/wording.ts';
import { opposite } from '../timeline/tape.ts';
import { type Phrasing, priced, SIDE_WORDS } from './phrasing.ts';
import { fillsIn, type Match } from './trace.ts';
import type { Sentence } from './vocabulary.ts';

const ROUNDS_SHOWN = 12;
const CANDIDATES_SHOWN = 4;

/** Puts the decisions of one match into words. It judges nothing: every "because" here is the engine's. */
export class MatchExplainer {
  readonly match: Match;
  readonly phrasing: Phrasing;
  readonly words: (typeof SIDE_WORDS)[keyof typeof SIDE_WORDS];
  /** The NBB for resting buys, the NBO for resting sells. */
  readonly reference: Price | null;

  constructor(match: Match, phrasing: Phrasing) {
    this.match = match;
    this.phrasing = phrasing;
    this.words = SIDE_WORDS[opposite(match.arrival.side)];
    this.reference = match.arrival.nbbo[this.words.quote];
  }

  story(): Sentence[] {
    const { rounds } = this.match;
    const omitted = rounds.slice(ROUNDS_SHOWN).filter(({ executed }) => executed).length;
    return [
      ...this.arrival(),
      ...rounds.slice(0, ROUNDS_SHOWN).flatMap((round) => this.round(round)),
      ...(omitted > 0 ? [this.phrasing.say(`${counted(omitted, 'more fill')} followed in the same way.`)] : []),
      ...this.stop(),
    ];
  }

  arrival(): Sentence[] {
    const { phrasing, words } = this;
    const { id, cause, nbbo, away, midpoint, floor, floorSource } = this.match.arrival;
    const met = cause === 'moved' ? 'moved onto resting interest, with' : 'met';
    const own =
      nbbo.bid === away.bid && nbbo.ask === away.ask
        ? ''
        : ` The away markets quoted ${quoteText(away)}; this book's own displayed orders did better.`;
    const sentences = [
      phrasing.say(
        `${phrasing.name(id)} ${met} an NBBO of ${quoteText(nbbo)}${midpoint === null ? '' : `, midpoint ${dollars(midpoint)}`}.${own}`,
      ),
    ];
    if (floor === null || this.match.rounds.length === 0) return sentences;
    const source = {
      limit: 'its own limit',
      away: `the away markets' ${words.quote === 'bid' ? 'bid' : 'offer'}, which it may not trade through`,
      'price-band': `the ${words.quote === 'bid' ? 'lower' : 'upper'} limit up-limit down band`,
      'short-sale': 'the least that the price test allows a short sale',
      collar: 'as far as the collar lets a market order go',
    }[floorSource];
    const topic =
      floorSource === 'price-band' ? 'priceBands' : floorSource === 'short-sale' ? 'shortSale' : 'execution';
    return [...sentences, phrasing.say(`It could trade ${this.prices()}, that being ${source}.`, phrasing.cite(topic))];
  }

  /** "at $10.02 or higher". */
  prices(): string {
    const { floor, floorSource, nbbo } = this.match.arrival;
    if (floorSource === 'short-sale') return `at any price above the NBB of ${priced(nbbo.bid)}`;
    return `at ${priced(floor)} ${this.words.orBetter}`;
  }

  round(round: RoundDecision): Sentence[] {
    const { phrasing } = this;
    const { head, stepUp, fill, executed } = round;
    const sentences: Sentence[] = [];
    if (stepUp) {
      const first = head
        ? `${round.round > 1 ? 'Next' : 'First'} in line at its own price was ${phrasing.introduce(head.id)}, at ${priced(head.executable)}.`
        : 'No resting order could trade with it at its own price.';
      sentences.push(phrasing.say(first, head && phrasing.cite('priority')), this.target(stepUp));
      if (stepUp.bar === null) sentences.push(this.reaches(stepUp));
    }
    return fill && executed ? [...sentences, this.fill(fill)] : [...sentences, ...this.prevention(round)];
  }

  /** Nothing unless self-trade prevention took the place of the round's fill. */
  prevention({ fill, prevention }: RoundDecision): Sentence[] {
    if (!fill || !prevention) return [];
    const { phrasing, match } = this;
    const [incoming, resting] = [phrasing.name(match.arrival.id), phrasing.name(fill.maker.id)];
    const { cancels, decrement, selfTrade } = prevention;
    const cancelled = { incoming, resting, both: 'both' }[cancels];
    const cut =
      decrement > 0 ? ` and takes ${shares(decrement)} off ${cancels === 'incoming' ? resting : incoming}` : '';
    const isVoid = match.stopped?.reason === 'fill-or-kill' || match.stopped?.reason === 'minimum-quantity';
    const effect = isVoid
      ? 'so those shares do not count'
      : `and its instruction, ${selfTrade}, cancels ${cancelled}${cut}`;
    const met = `${incoming} would have traded ${shares(fill.qty)} at ${dollars(fill.price)} with ${resting}`;
    return [phrasing.say(`${met}. They are the same member's, ${effect}.`, phrasing.cite('orderTypes'))];
  }

  target({ target, from, bar, paragraph }: StepUpView): Sentence {
    const { own, far, farQuote, better } = this.words;
    const source = {
      'next-tick': `the next whole tick ${better} the first order in line`,
      midpoint: `the midpoint, which comes before the next whole tick ${better} the first order in line`,
      'retail-limit': "the Retail Order's own limit",
    }[from ?? 'retail-limit'];
    const set = `The step-up target was ${priced(target)}, ${source}`;
    const text = {
      allowed: `${set}.`,
      'head-is-enhanced': 'No order steps up when the first in line is itself an Enhanced RPI Order.',
      'market-order': 'With no order in line and no limit on the Retail Order, there was no price to step up to.',
      'not-improving': `${set}. That does not improve on the ${own}, so no order could step up.`,
      'beyond-nbbo': `${set}. That is ${better} the ${far}, so no order could step up.`,
      'price-band': `${set}. That is outside the limit up-limit down bands, so no order could step up.`,
      'displayed-quote': `${set}. That would lock or cross this book's displayed ${farQuote}, so no order could step up.`,
    }[bar ?? 'allowed'];
    return this.phrasing.say(text, paragraph);
  }

  reaches({ candidates }: StepUpView): Sentence {
    const told = candidates
      .slice(0, CANDIDATES_SHOWN)
      .map((candidate) => `${this.phrasing.name(candidate.id)} ${reachText(candidate)}`);
    const more =
      candidates.length > told.length
        ? `; ${counted(candidates.length - told.length, 'other')} reached no further`
        : '';
    const isWon = candidates.some(({ outcome }) => outcome === 'won');
    const rule = !isWon
      ? 'None could take the target.'
      : candidates.length > 1
        ? 'The furthest reach wins, and then the earliest order.'
        : 'That covers the target.';
    return this.phrasing.say(`${told.join('; ')}${more}. ${rule}`, this.phrasing.cite('highestReach'));
  }

  fill(fill: FillView): Sentence {
    const { maker, qty, price, paragraph } = fill;
    return this.phrasing.say(
      `${this.phrasing.introduce(maker.id)} got ${shares(qty)} at ${dollars(price)}${this.basis(fill)}.`,
      paragraph,
    );
  }

  /** Completes "… got 100 shares at $10.03". */
  basis({ basis, maker }: FillView): string {
    const { farQuote } = this.words;
    return {
      ranked: ', its ranked price, as first in line',
      'step-up': `, by stepping up from its ranked price of ${priced(maker.ranked)}`,
      'retail-limit': `, by stepping up from its ranked price of ${priced(maker.ranked)} to the Retail Order's limit`,
      'half-tick': `, half a tick inside this book's displayed ${farQuote}, which its ranked price of ${priced(maker.ranked)} locks or crosses`,
      discretion: `, by using its discretion beyond its ranked price of ${priced(maker.ranked)}`,
      clearing: `, the one clearing price at which all of a Retail Order's RPI fills are made`,
    }[basis];
  }

  /** Nothing for an order that was filled, or whose last round tells why it stopped. */
  stop(): Sentence[] {
    const { stopped, arrival, rounds } = this.match;
    if (!stopped || stopped.reason === 'filled') return [];
    if (stopped.reason === 'self-trade') return [];
    const { own, better } = this.words;
    const declined = rounds.findLast(({ executed, prevention }) => !executed && !prevention)?.fill;
    const next = declined && `Its next fill would have been at ${dollars(declined.price)}`;
    const text = {
      'nothing-left': `${stopped.filled > 0 ? 'Nothing more' : 'Nothing'} on the book could trade with it${arrival.floor === null ? '' : ` ${this.prices()}`}.`,
      // Only the clearing-price rule stops a Type 1 order without a fill to decline.
      'type-1': next
        ? `${next}, and a Type 1 Retail Order trades only ${better} the ${own} (${this.reference === null ? 'there was none' : dollars(this.reference)}).`
        : 'No RPI interest was left for it, and under this rulebook a Type 1 Retail Order trades with nothing else.',
      'post-only': `${next}, which is not enough better than its own price for a Post Only order to take it.`,
      'fill-or-kill': `Only ${shares(stopped.available)} of its ${arrival.qty} could be filled, so nothing traded.`,
      'minimum-quantity': `Only ${shares(stopped.available)} could be filled, short of its minimum of ${arrival.minimum}, so nothing traded.`,
      'never-takes': this.phrasing.entered(arrival.id)?.rpi
        ? 'RPI interest never takes liquidity: it waits for an incoming Retail Order.'
        : 'An order of its type never takes liquidity.',
      'peg-suspended': `It could not trade, because ${arrival.stale ? 'the quote was stale, which' : 'the NBBO'} gave its peg no price to follow.`,
    }[stopped.reason];
    return [this.phrasing.say(text, stopped.paragraph)];
  }

  /** "100 shares at $10.03 and 50 shares at $10.02", or a total where there are many prices. */
  traded(fills: readonly FillView[] = fillsIn(this.match)): string {
    const byPrice = Map.groupBy(fills, ({ price }) => price);
    const total = (some: readonly FillView[]): string => shares(some.reduce((sum, { qty }) => sum + qty, 0));
    if (byPrice.size > 3) return `${total(fills)} at ${byPrice.size} prices`;
    return listed([...byPrice].map(([price, some]) => `${total(some)} at ${dollars(price)}`));
  }
}

export function reachText({ ranked, stepUp, reach }: Candidate): string {
  const isCut = ranked !== null && reach !== null && Math.abs(reach - ranked) !== stepUp;
  return `could reach ${priced(reach)} (ranked at ${priced(ranked)} with a step-up of ${dollars(stepUp)}${isCut ? ', cut to a whole tick or the midpoint' : ''})`;
}
