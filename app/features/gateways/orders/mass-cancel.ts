import type { CancelAllCommand } from '../../../../engine/commands.ts';
import type { LiveEngine } from '../../../venue/venue.ts';

/**
 * Cancels these orders of one member at once. If they are all that it has, on the book or `waiting` for their
 * session, the journal is spared the list.
 */
export function massCancel(engine: LiveEngine, member: string, ids: string[], waiting: string[]): CancelAllCommand {
  const listed = new Set(ids);
  const isAll = [...engine.ordersOf(member), ...waiting].every((id) => listed.has(id));
  return isAll ? { type: 'cancel-all', member } : { type: 'cancel-all', member, ids };
}
