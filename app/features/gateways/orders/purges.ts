import type { CancelAllCommand } from '../../../../engine/commands.ts';
import { symbolOf } from '../../../protocol/orders/commands.ts';
import { type Purge, type PurgeAnswer, type PurgeFields, purgeOf } from '../../../protocol/orders/purge.ts';
import { type OrderFields, REASON, RequestError } from '../../../protocol/orders/request.ts';
import type { Transaction, Venue } from '../../../venue/venue.ts';
import type { Lockouts } from './lockouts.ts';
import { massCancel } from './mass-cancel.ts';
import { type OrderPort, sourceOf } from './order-port.ts';
import type { PortOrders } from './port-orders.ts';
import type { Why } from './replies.ts';
import type { Reporter } from './reporter.ts';

const PURGED: Why = [REASON.userRequest, 'Cancelled by your purge'];
const DISCONNECTED: Why = [REASON.admin, 'Cancelled on disconnect'];
const EVERY_PORT = { name: '*' };

const RESET_RESULT = { done: 'Y', empty: 'E', badSymbol: 'U', badFirm: 'c' } as const;

/** Each of these is one `cancel-all`, since a cancel by itself can move a peg of the member's into a trade. */
export class Purges {
  readonly #venue: Venue;
  readonly #orders: PortOrders;
  readonly #reporter: Reporter;
  readonly #lockouts: Lockouts;

  constructor(venue: Venue, orders: PortOrders, reporter: Reporter, lockouts: Lockouts) {
    this.#venue = venue;
    this.#orders = orders;
    this.#reporter = reporter;
    this.#lockouts = lockouts;
  }

  /** Gives the purge port's answer, if one is due. `fault` refuses the request. */
  purge(tx: Transaction, port: OrderPort, fields: PurgeFields, fault?: string): PurgeAnswer | undefined {
    const id = fields.MassCancelID;
    try {
      if (fault) throw new RequestError(fault);
      port.countOrder();
      const purge = purgeOf(port.member, fields);
      const cancelled = this.#cancel(tx, port, purge);
      if (purge.locksOut) this.#lockouts.lock(port.member, purge);
      if (id) this.#orders.history.spend(port.id, id, { id: '', status: 'cancelled' });
      return purge.summarises ? { id, cancelled } : undefined;
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      return { id, reason: error.reason, text: error.message };
    }
  }

  /** BOE version 3 resets with a message of its own. This gives the letter for its result. */
  reset({ member }: OrderPort, fields: OrderFields): string {
    const { RiskReset = '', ClearingFirm = member } = fields;
    if (!/[FSC]/.test(RiskReset) || (RiskReset.includes('C') && !fields.RiskGroupID)) return RESET_RESULT.empty;
    if (ClearingFirm !== member) return RESET_RESULT.badFirm;
    if (RiskReset.includes('S') && !symbolOf(fields)) return RESET_RESULT.badSymbol;
    this.#lockouts.reset(member, fields);
    return RESET_RESULT.done;
  }

  cancelOnDisconnect(tx: Transaction, ports: readonly OrderPort[]): void {
    const holding = ports.filter(({ id }) => this.#orders.countOf(id) > 0);
    const [first] = holding;
    if (!first) return;
    const ids = this.#orders.where(({ port }) => holding.some(({ id }) => id === port)).map(({ id }) => id);
    const [from, command] =
      holding.length > 1
        ? [EVERY_PORT, { type: 'cancel-all', ids } as const]
        : [first, massCancel(this.#venue.engine, first.member, ids, this.#waitingOf(first.member))];
    this.#reporter.submit(tx, sourceOf(from), command, { why: DISCONNECTED });
  }

  #cancel(tx: Transaction, port: OrderPort, { symbol, groups, reportsEach }: Purge): number {
    const { member } = port;
    const inGroups = (): string[] =>
      this.#orders
        .where((order) => order.member === member && groups.includes(Number(order.terms.RiskGroupID)))
        .map(({ id }) => id);
    const command: CancelAllCommand = {
      type: 'cancel-all',
      member,
      ...(symbol && { symbol }),
      ...(groups.length > 0 && { ids: inGroups() }),
    };
    // First, so that an order which starts now is not counted twice.
    tx.catchUp(command, sourceOf(port));
    const waited = this.#orders.waiting.size;
    const { events } = this.#reporter.submit(tx, sourceOf(port), command, { why: PURGED, isQuiet: !reportsEach });
    const rested = events.filter((event) => event.type === 'cancelled' && event.reason === 'mass-cancel').length;
    return rested + waited - this.#orders.waiting.size;
  }

  #waitingOf(member: string): string[] {
    return [...this.#orders.waiting.values()].flatMap((order) => (order.member === member ? order.id : []));
  }
}
