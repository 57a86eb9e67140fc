import type { EngineEvent, RliSide } from '../../../engine/events.ts';
import { canonicalSymbol } from '../../protocol/symbology.ts';
import type { Row } from '../cells/row.ts';
import type { Recorded } from '../common/records.ts';

export const EVENT_TYPES = [
  'accepted',
  'replaced',
  'repriced',
  'rejected',
  'trade',
  'broken',
  'cancelled',
  'routed',
  'rli',
  'nbbo',
] as const satisfies readonly EngineEvent['type'][];

export type EventType = (typeof EVENT_TYPES)[number];

/** What an event line has that a command has not, as far as the audit reads it. */
export const EVENT_KEYS = ['seq', 'taker', 'maker', 'reason', 'text'];

const RLI_SIDES: readonly RliSide[] = ['buy', 'sell', 'both', 'none'];

export function isEventType(type: unknown): type is EventType {
  return EVENT_TYPES.includes(type as EventType);
}

/** An event as `replay` prints it. Those that follow from the others, such as `nbbo`, give the audit nothing. */
export function readEvent(type: EventType, row: Row): Recorded | undefined {
  const text = (key: string): string =>
    row.text(key) ?? row.refuse(`this ${type} line is a recorded event, and needs ${key}.`);
  switch (type) {
    case 'trade':
      return {
        type,
        symbol: canonicalSymbol(text('symbol')),
        qty: row.integer('qty') ?? row.missing('qty'),
        price: row.price('price') ?? row.missing('price'),
        taker: row.text('maker') ? (row.text('taker') ?? null) : text('taker'),
        maker: row.text('maker') ?? null,
      };
    case 'broken':
      text('symbol');
      return { type, qty: row.integer('qty') ?? row.missing('qty') };
    case 'accepted':
    case 'replaced':
      return { type, id: text('id') };
    case 'rejected': {
      const reason = row.text('reason') ?? '';
      return { type, id: text('id'), text: row.text('text') ?? reason, notRmo: reason.toLowerCase() === 'not-rmo' };
    }
    case 'cancelled':
      return { type, id: text('id'), qty: row.integer('qty') };
    case 'rli':
      return {
        type,
        symbol: canonicalSymbol(text('symbol')),
        side: row.choice('side', RLI_SIDES) ?? row.missing('side'),
      };
    default:
      text(type === 'nbbo' ? 'symbol' : 'id');
      return undefined;
  }
}
