import type { PortDefaults } from '../../../protocol/orders/defaults.ts';
import type { Reply } from '../../../protocol/orders/reply.ts';
import type { Transaction } from '../../../venue/venue.ts';
import type { PortKind, Protocol } from '../common/vocabulary.ts';

/** A port, as order entry sees it. */
export interface OrderPort {
  readonly id: number;
  readonly name: string;
  readonly member: string;
  readonly protocol: Protocol;
  readonly defaults: PortDefaults & { readonly kind: PortKind };
  /** Counts a new order, a replace or a purge, and throws a `RequestError` if it is over the port's rate. */
  countOrder(): void;
  tell(tx: Transaction, reply: Reply): void;
}

/** Where the order that a drop copy reports was entered. */
export interface Origin {
  readonly member: string;
  /** The port's name; none for the desk. */
  readonly port: string | undefined;
  readonly isBoe: boolean;
}

export interface DropPort {
  copy(tx: Transaction, reply: Reply, origin: Origin): void;
}

export interface Recipients {
  portOf(id: number): OrderPort | undefined;
  dropsOf(member: string): readonly DropPort[] | undefined;
}

export const sourceOf = (port: { readonly name: string }): string => `port:${port.name}`;
