import type { Command } from '../../../engine/commands.ts';
import { formatPrice } from '../../../engine/price.ts';
import type { PlayedEvent } from '../market-data/book.ts';

const PRICES = new Set(['price', 'bid', 'ask', 'nbb', 'nbo', 'improvement', 'passedPrice', 'low', 'high', 'last']);

/** A line of a session file, without its line end. */
export function commandLine({ type, time, ...fields }: Command): string {
  return JSON.stringify({ type, time, ...fields });
}

/** An event as other programs read it, with prices as text of four decimals. */
export function eventFields(event: PlayedEvent, time?: string): Record<string, unknown> {
  const fields: Record<string, unknown> = { type: event.type, seq: event.seq };
  if (time !== undefined) fields.time = time;
  for (const [key, value] of Object.entries(event)) {
    fields[key] = typeof value === 'number' && PRICES.has(key) ? formatPrice(value) : value;
  }
  return fields;
}

export function eventLine(event: PlayedEvent, time?: string): string {
  return JSON.stringify(eventFields(event, time));
}
