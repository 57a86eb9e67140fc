import type { EngineEvent } from '../../../engine/events.ts';
import type { Recorded } from '../common/records.ts';

/** What the audit takes from one of the journal's events. */
export function recordedOf(event: EngineEvent): Recorded | undefined {
  switch (event.type) {
    case 'rejected':
      return { ...event, notRmo: event.reason === 'not-rmo' };
    case 'accepted':
    case 'replaced':
    case 'trade':
    case 'cancelled':
    case 'rli':
    case 'broken':
      return event;
    case 'repriced':
    case 'routed':
    case 'nbbo':
      return undefined;
    default:
      return event satisfies never;
  }
}
