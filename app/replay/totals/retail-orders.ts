import type { OrderCommand } from '../../../engine/commands.ts';
import type { Step } from '../core/step.ts';

/** The Retail Orders that are still live, by id, as they were entered. Only on EDGX does one outlive its command. */
export type LiveRetailOrders = Map<string, OrderCommand>;

/** Drops the orders that this step finished. */
export function forgetFinished(
  live: LiveRetailOrders,
  { events }: Step,
  onFinished?: (order: OrderCommand) => unknown,
): void {
  if (live.size === 0) return;
  const forget = (id: string): void => {
    const order = live.get(id);
    if (order && live.delete(id)) onFinished?.(order);
  };
  for (const event of events) {
    switch (event.type) {
      case 'cancelled':
      case 'routed':
        forget(event.id);
        break;
      case 'trade':
        if (event.takerLeaves === 0) forget(event.taker);
        if (event.makerLeaves === 0) forget(event.maker);
        break;
      default:
        event.type satisfies 'accepted' | 'rejected' | 'replaced' | 'repriced' | 'broken' | 'print' | 'rli' | 'nbbo';
    }
  }
}
