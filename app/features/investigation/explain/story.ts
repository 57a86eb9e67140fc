import type { Decision, EngineEvent } from '../../../../engine/index.ts';
import { counted, quoteText, shares } from '../../../runtime/wording.ts';
import { CANCEL_CAUSES } from './causes.ts';
import { MatchExplainer } from './match-explainer.ts';
import { type Phrasing, priced } from './phrasing.ts';
import type { Trace } from './trace.ts';
import type { Sentence } from './vocabulary.ts';

/** A quote may move thousands of pegs, and the close cancels everything. */
const OUTCOMES_SHOWN = 10;
const MATCHES_SHOWN = 10;

/** Every decision of a step in turn, and then what it did to the NBBO and the RLI. */
export function storyOf({ decisions, matches, events }: Trace, phrasing: Phrasing): Sentence[] {
  let [outcomes, told] = [0, 0];
  const sentences = decisions.flatMap((decision) => {
    const match = decision.type === 'arrival' ? matches[told++] : undefined;
    if (match) return told > MATCHES_SHOWN ? [] : new MatchExplainer(match, phrasing).story();
    const outcome = outcomeOf(decision, phrasing);
    return outcome && ++outcomes <= OUTCOMES_SHOWN ? outcome : [];
  });
  const omitted = Math.max(0, outcomes - OUTCOMES_SHOWN) + Math.max(0, told - MATCHES_SHOWN);
  if (omitted > 0)
    sentences.push(
      phrasing.say(`There ${omitted === 1 ? 'was' : 'were'} ${counted(omitted, 'more change')} of the kind.`),
    );
  return [...sentences, ...events.flatMap((event) => publishedOf(event, phrasing) ?? []).slice(0, OUTCOMES_SHOWN)];
}

/** What became of an order once any matching was over. */
export function outcomeOf(decision: Decision, phrasing: Phrasing): Sentence | undefined {
  const { id } = decision;
  switch (decision.type) {
    case 'rejected':
      return phrasing.say(`It was rejected. ${decision.text}`, decision.paragraph);
    case 'cancelled':
      return phrasing.say(
        `${phrasing.name(id)} had ${shares(decision.qty)} cancelled ${CANCEL_CAUSES[decision.reason]}.`,
        decision.paragraph,
      );
    case 'routed':
      return phrasing.say(
        `${phrasing.name(id)} had ${shares(decision.qty)} routed to the away market quoting ${priced(decision.awayPrice)}.`,
        decision.paragraph,
      );
    case 'refilled':
      return phrasing.say(
        `${phrasing.name(id)} refilled its displayed size from its reserve, and so took a new time.`,
        decision.paragraph,
      );
    case 'posted':
    case 'moved': {
      const { qty, ranked, displayedPrice, reason, nbbo, away, paragraph } = decision;
      const why = {
        limit: ', its limit',
        peg: `, following the NBBO of ${quoteText(nbbo)}`,
        'peg-suspended': `, because the NBBO (${quoteText(nbbo)}) gives its peg nothing to follow`,
        nbbo: `, because a non-displayed order never ranks through the NBBO (${quoteText(nbbo)})`,
        'contra-interest': ', the price of the resting interest that it may not take and would otherwise cross',
        'display-slide': ` and displayed at ${priced(displayedPrice)}, so as not to lock or cross the away quote (${quoteText(away)})`,
        'price-adjust': ', a tick back, so as not to lock or cross a protected quote',
        'price-band': ', held at the limit up-limit down band',
        'short-sale': `, because under the price test a short sale rests above the NBB (${quoteText(nbbo)})`,
        'stale-quote': ', because no peg has a price while the quote is stale',
        'locking-price': ', the price at which it had locked a protected quote',
      }[reason];
      const [rested, moved] =
        ranked === null
          ? ['suspended', 'was suspended']
          : [`ranked at ${priced(ranked)}`, `took a new time as it moved to ${priced(ranked)}`];
      const text = decision.type === 'posted' ? `rested with ${shares(qty)}, ${rested}` : moved;
      return phrasing.say(`${phrasing.name(id)} ${text}${why}.`, paragraph);
    }
    default:
      return undefined;
  }
}

function publishedOf(event: EngineEvent, phrasing: Phrasing): Sentence | undefined {
  if (event.type === 'nbbo') return phrasing.say(`The NBBO in ${event.symbol} became ${quoteText(event)}.`);
  if (event.type !== 'rli') return undefined;
  const state = {
    none: 'went off: no RPI interest now improves on the NBBO',
    both: 'is now on for both sides: RPI interest on each improves on the NBBO',
    buy: 'is now on for buys only: an RPI bid improves on the NBB',
    sell: 'is now on for sells only: an RPI offer improves on the NBO',
  }[event.side];
  return phrasing.say(`The Retail Liquidity Identifier in ${event.symbol} ${state}.`, phrasing.cite('rli'));
}
