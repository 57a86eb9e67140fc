import type { OrderCommand } from '../../../engine/commands.ts';
import type { Step } from '../projection-store/steps.ts';

/** The Retail Order that this step entered, if it entered one. A rejected order was not entered. */
export function enteredRetailOrder({ command, events }: Step): OrderCommand | undefined {
  if (command?.type !== 'order' || !command.retail) return undefined;
  return events.some(({ type }) => type === 'accepted') ? command : undefined;
}

/** The Retail Orders that are still live, by id, as they were entered. Only on EDGX does one outlive its command. */
export type LiveRetailOrders = Map<string, OrderCommand>;

/** Drops the orders that this step finished. */
export function forgetFinished(live: LiveRetailOrders, { events }: Step): void {
  if (live.size === 0) return;
  for (const event of events) {
    if (event.type === 'cancelled' || event.type === 'routed') live.delete(event.id);
    if (event.type !== 'trade') continue;
    if (event.takerLeaves === 0) live.delete(event.taker);
    if (event.makerLeaves === 0) live.delete(event.maker);
  }
}
