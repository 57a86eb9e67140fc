import type { Order } from './order.ts';

export class OrdersByMember {
  private readonly members = new Map<string, Set<Order>>();

  add(order: Order): void {
    const { member } = order.entered;
    const orders = this.members.get(member);
    if (orders === undefined) this.members.set(member, new Set([order]));
    else orders.add(order);
  }

  remove(order: Order): void {
    this.members.get(order.entered.member)?.delete(order);
  }

  /** Members with no order are left out. */
  counts(): Map<string, number> {
    return new Map([...this.members].flatMap(([member, { size }]) => (size > 0 ? [[member, size]] : [])));
  }

  /** In no useful order. */
  of(member: string): Order[] {
    return [...(this.members.get(member) ?? [])];
  }
}
