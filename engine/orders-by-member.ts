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

  /** In no useful order. */
  of(member: string): Order[] {
    return [...(this.members.get(member) ?? [])];
  }
}
