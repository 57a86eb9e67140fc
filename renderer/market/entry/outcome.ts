import type { Outcome } from '../../../app/features/market/desk.ts';
import type { EngineEvent } from '../../../engine/events.ts';
import { displayPrice } from '../../../engine/price.ts';
import type { OrderView } from '../../../engine/views.ts';
import { formatCount } from '../../kit/format.ts';
import { CANCEL_REASONS } from '../../trading/words.ts';

/** What a command did to its own order, a sentence a fact. */
export function describeOutcome({ id, events, resting }: Outcome): string[] {
  const sentences = events.flatMap((event) => describeEvent(event, id) ?? []);
  return resting ? [...sentences, describeResting(resting)] : sentences;
}

function describeEvent(event: EngineEvent, id: string | null): string | undefined {
  if (event.type === 'rejected') return `Rejected: ${event.text}`;
  if (event.type === 'trade' && (event.taker === id || event.maker === id)) {
    const improved = event.taker === id && event.improvement ? `, improved by ${displayPrice(event.improvement)}` : '';
    return `Filled ${formatCount(event.qty)} at ${displayPrice(event.price)}${improved}.`;
  }
  if (event.type === 'routed' && event.id === id) return `Routed ${formatCount(event.qty)} to another market.`;
  if (event.type === 'cancelled' && event.id === id) {
    return `Cancelled ${formatCount(event.qty)}: ${CANCEL_REASONS[event.reason]}.`;
  }
  return undefined;
}

function describeResting({ leaves, ranked, ineligible }: OrderView): string {
  const where = ranked === null ? '' : `, ranked at ${displayPrice(ranked)}`;
  return `Resting ${formatCount(leaves)}${where}.${ineligible ? ` ${ineligible}` : ''}`;
}
