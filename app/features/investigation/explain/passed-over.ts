import type { PassedOverDecision, PassReason, Standing } from '../../../../engine/index.ts';
import { dollars, quoteText } from '../../../runtime/wording.ts';
import { BANDS } from './causes.ts';
import { type MatchExplainer, reachText } from './match-explainer.ts';
import { priced } from './phrasing.ts';
import { fillsIn } from './trace.ts';
import type { Sentence } from './vocabulary.ts';

/** For a column of the queue. */
export const PASS_LABELS: Readonly<Record<PassReason, string>> = {
  'peg-suspended': 'Peg has no price',
  'rpi-needs-retail': 'Taker is not retail',
  'rpi-below-dollar': 'No RPI below $1.00',
  'not-improving': 'Does not improve',
  'locked-below-dollar': 'Locked below $1.00',
  'below-floor': "Outside the taker's price",
  'price-band': 'Outside the price bands',
  'short-sale': 'Short-sale price test',
  'self-trade': 'Self-trade prevented',
  'minimum-quantity': 'Its minimum not met',
  supplemental: 'Supplemental only',
  'rpi-first': 'RPI goes first',
  'stepped-over': 'Stepped over',
  'out-reached': 'Out-reached',
  'behind-in-price': 'Behind in price',
  'behind-in-band': 'Behind in order type',
  'behind-in-time': 'Behind in time',
  'taker-stopped': 'Taker stopped first',
};

/** Why a resting order got nothing: the engine's reason, and then what its own step-up, if it has one, could do. */
export function whyPassedOver(explainer: MatchExplainer, decision: PassedOverDecision): Sentence[] {
  const { phrasing, match } = explainer;
  const { resting, reason, paragraph } = decision;
  const round = match.rounds.findLast(({ stepUp }) => stepUp?.candidates.some(({ id }) => id === resting.id));
  const candidate = round?.stepUp?.candidates.find(({ id }) => id === resting.id);
  const winning = match.rounds.findLast(({ executed }) => executed)?.stepUp;
  const sentences = [phrasing.say(reasonText(explainer, decision), paragraph)];

  if (reason === 'self-trade') {
    const prevented = match.rounds.filter(({ fill }) => fill?.maker.id === resting.id);
    return [...sentences, ...prevented.flatMap((each) => explainer.prevention(each))];
  }
  if (reason === 'taker-stopped') sentences.push(...explainer.stop());
  if (round?.stepUp && candidate) {
    sentences.push(explainer.target(round.stepUp));
    const ending = {
      short: ', which falls short of the target',
      'minimum-quantity': ', but the fill was below its minimum quantity',
      'price-band': ', but it is ranked outside the price bands',
      'short-sale': ', but as a short sale it may not trade at the NBB',
    };
    const told = round.stepUp.candidates.filter(({ id, outcome }) => id === resting.id || outcome === 'won');
    const reaches = told.map(
      (each) => `${phrasing.name(each.id)} ${reachText(each)}${ending[each.outcome as keyof typeof ending] ?? ''}`,
    );
    if (round.stepUp.bar === null)
      sentences.push(phrasing.say(`${reaches.join('; ')}.`, phrasing.cite('highestReach')));
  } else if (reason === 'stepped-over' && winning) {
    const winner = winning.candidates.find(({ outcome }) => outcome === 'won');
    sentences.push(explainer.target(winning));
    if (winner)
      sentences.push(
        phrasing.say(
          `${phrasing.name(winner.id)} ${reachText(winner)}, which covers the target.`,
          phrasing.cite('highestReach'),
        ),
      );
  }
  return sentences;
}

function reasonText(
  { phrasing, match, words, reference }: MatchExplainer,
  { resting, reason, ahead }: PassedOverDecision,
): string {
  const { arrival } = match;
  const own = priced(resting.executable ?? resting.ranked);
  const other = ahead ? phrasing.name(ahead.id) : 'another order';
  const last = fillsIn(match).at(-1);
  const isStepUp = last?.basis === 'step-up' || last?.basis === 'retail-limit';
  const wasHead = match.rounds.findLast(({ executed }) => executed)?.head?.id === resting.id;
  switch (reason) {
    case 'peg-suspended':
      if (arrival.stale) return 'It is a peg, and no peg has a price while the quote is stale.';
      return `It is a peg, and the NBBO (${quoteText(arrival.nbbo)}) gave it no price at which to trade.`;
    case 'rpi-needs-retail':
      return `RPI interest trades only with an incoming Retail Order, and ${phrasing.name(arrival.id)} was not one.`;
    case 'rpi-below-dollar':
      return `Its price was ${own}, and under this rulebook RPI interest does not trade below $1.00.`;
    case 'not-improving': {
      const { bid, ask } = arrival.nbbo;
      const rule = 'RPI interest trades only at a price that improves on the NBBO';
      if (reference === null) return `${rule}, and there was no ${words.own} to improve on.`;
      if (bid !== null && ask !== null && bid >= ask)
        return `${rule}, and none does while that is locked or crossed (${quoteText(arrival.nbbo)}).`;
      return `${rule}. Its ${own} was not far enough ${words.better} the ${words.own} of ${dollars(reference)} to do so.`;
    }
    case 'locked-below-dollar':
      return `At ${own} it locked or crossed this book's displayed ${words.farQuote}, and below $1.00 such an order does not trade.`;
    case 'below-floor':
      return `Its price of ${own} was ${words.worse} ${priced(arrival.floor)}, the furthest that ${phrasing.name(arrival.id)} could go.`;
    case 'price-band':
      return `At ${own} it was outside the limit up-limit down bands, where an order rests and cannot trade.`;
    case 'short-sale':
      return 'It is a short sale, and under the price test it may not use its range to trade at or below the NBB.';
    case 'self-trade':
      return `It and ${phrasing.name(arrival.id)} are the same member's, and both ask for self-trade prevention.`;
    case 'minimum-quantity':
      return `What was left of ${phrasing.name(arrival.id)} was less than its own minimum quantity.`;
    case 'supplemental':
      return `A supplemental peg trades only at the ${words.own}, with a routable order that such pegs can fill in full.`;
    case 'rpi-first':
      return 'Under this rulebook a Retail Order takes RPI interest first, and a Type 1 order takes nothing else.';
    case 'stepped-over':
      return `It was ${wasHead ? 'first ' : ''}in line at ${own}, but ${other} is an Enhanced RPI Order, and stepped up to ${priced(last?.price ?? null)}: a better price for the Retail Order.`;
    case 'out-reached':
      return `Both it and ${other} could step up to ${priced(last?.price ?? null)}, and the order with the further reach wins.`;
    case 'behind-in-price':
      return `It was ranked at ${priced(resting.ranked)}, and the better price goes first: ${other} was ranked at ${priced(ahead?.ranked ?? null)}, and nothing was left after it.`;
    case 'behind-in-band':
      return last?.basis === 'discretion'
        ? `At that price, ${other} ranked ahead of it by order type, and nothing was left after it.`
        : `At the same price, ${bandOf(ahead)} (${other}) goes before ${resting.executable === last?.price ? bandOf(resting) : 'a discretionary range'}, and nothing was left after it.`;
    case 'behind-in-time':
      return `It had the same ${isStepUp ? 'reach' : 'price and standing'} as ${other}, which had the earlier time, and nothing was left after it.`;
    case 'taker-stopped':
      return `It was willing to trade at ${own}, but ${phrasing.name(arrival.id)} stopped short of it.`;
  }
}

function bandOf(standing: Standing | null): string {
  return BANDS[(standing?.band ?? 0) - 1] ?? 'other interest';
}
