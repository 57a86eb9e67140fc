import { z } from 'zod';
import type { Command } from '../../../engine/commands.ts';
import type { EngineEvent } from '../../../engine/events.ts';
import type { OrderView } from '../../../engine/views.ts';
import {
  breakSchema,
  cancelAllSchema,
  cancelSchema,
  closeSchema,
  marketSchema,
  memberSchema,
  orderSchema,
  quoteSchema,
  replaceSchema,
  symbolSchema,
} from '../../protocol/command-schema.ts';
import { Refusal } from '../../runtime/refusal.ts';
import type { AuditEntry } from '../../store/audit-trail.ts';
import type { JournalEntry } from '../../store/journal.ts';
import type { HostContext } from '../../venue/feature.ts';
import type { LiveEngine, Transaction } from '../../venue/venue.ts';
import { controlsOf } from '../controls/public.ts';
import { tradeSubject } from './breaks.ts';
import { blockOf, haltOf, type Restrictions, sourceOf } from './restrictions.ts';

/** Every command but `rmo`: that status comes only from a recorded decision. An order may leave its id to the host. */
export const deskCommandSchema = z.discriminatedUnion(
  'type',
  [
    orderSchema.partial({ id: true }),
    cancelSchema,
    replaceSchema,
    quoteSchema,
    symbolSchema,
    closeSchema,
    cancelAllSchema,
    memberSchema,
    marketSchema,
    breakSchema,
  ],
  'The desk can send any command of a session file but rmo. RMO status is set under Members.',
);

export type DeskCommand = z.infer<typeof deskCommandSchema>;

export interface Outcome {
  readonly dayId: number;
  readonly seq: number;
  /** The order that the command was about, if it was about one. */
  readonly id: string | null;
  readonly events: readonly EngineEvent[];
  /** What the command left of that order on the book. */
  readonly resting: OrderView | null;
}

/** What a command took off the book. */
export interface Cancelled {
  readonly orders: number;
  readonly shares: number;
  readonly symbols: number;
}

/** Who sends a command, and what the audit trail should say that the command does not. */
export interface Sender {
  readonly username: string;
  readonly reason?: string;
  /** The port whose orders a `cancel-all` takes. */
  readonly port?: string;
}

/** The way from an operator to the engine. All but orders and quotes leave a record in the audit trail. */
export class Desk {
  readonly #context: HostContext;
  readonly #restrictions: Restrictions;

  constructor(context: HostContext, restrictions: Restrictions) {
    this.#context = context;
    this.#restrictions = restrictions;
  }

  /** Resolves once the command is on disk. One that breaks a rule is journalled too, with its `rejected` event. */
  submit(request: DeskCommand, sender: Sender): Promise<Outcome> {
    const { venue } = this.#context;
    return venue.transact((transaction) => {
      const command: Command =
        request.type === 'order' ? { ...request, id: request.id ?? freeId(venue.engine) } : request;
      const refusal = command.type === 'order' && controlsOf(this.#context).refusalOf(transaction, command);
      if (refusal) throw new Refusal(refusal);
      const { dayId, seq, events } = this.submitIn(transaction, command, sender);
      const id = 'id' in command ? command.id : null;
      const isOnBook = id !== null && events[0]?.type !== 'rejected';
      return { dayId, seq, id, events, resting: (isOnBook && venue.engine.order(id)) || null };
    });
  }

  submitIn({ submit }: Transaction, command: Command, { username, reason, port }: Sender): JournalEntry {
    const wasClosed = this.#context.venue.engine.market().status === 'closed';
    const entry = this.#restrictions.withReason(reason, () => submit(command, sourceOf(username)));
    const { dayId, seq, events } = entry;
    const record = events[0]?.type === 'rejected' ? undefined : recordOf(entry, wasClosed, port);
    if (record)
      this.#context.audit.record({ ...record, actor: username, detail: { reason, ...record.detail, dayId, seq } });
    return entry;
  }
}

export function cancelledBy(events: readonly EngineEvent[]): Cancelled {
  const cancels = events.filter((event) => event.type === 'cancelled');
  return {
    orders: cancels.length,
    shares: cancels.reduce((sum, { qty }) => sum + qty, 0),
    symbols: new Set(cancels.map(({ symbol }) => symbol)).size,
  };
}

/** Halts and blocks are left to `Restrictions`, which hears them from every source. */
function recordOf(
  { dayId, command, events }: JournalEntry,
  wasClosed: boolean,
  port?: string,
): Omit<AuditEntry, 'actor'> | undefined {
  const { type: _, time: __, ...fields } = command;
  const hasSettings = (...others: string[]): boolean => Object.keys(fields).some((key) => !others.includes(key));
  switch (command.type) {
    case 'cancel':
      return {
        action: 'order.cancelled',
        subject: `order:${command.id}`,
        detail: { shares: cancelledBy(events).shares },
      };
    case 'replace':
      return { action: 'order.replaced', subject: `order:${command.id}`, detail: fields };
    case 'cancel-all': {
      const { member, symbol } = command;
      const { subject } = member === undefined ? haltOf(symbol) : blockOf(member);
      const detail = { member, symbol, port, ...cancelledBy(events) };
      return { action: 'orders.cancelled', subject: port === undefined ? subject : `port:${port}`, detail };
    }
    case 'close':
      return { action: 'day.closed', subject: haltOf().subject, detail: { ...cancelledBy(events) } };
    case 'break':
      return { action: 'trade.broken', subject: tradeSubject(dayId, command.tradeId), detail: fields };
    case 'symbol':
      if (!hasSettings('symbol', 'status')) return undefined;
      return { action: 'symbol.changed', subject: haltOf(command.symbol).subject, detail: fields };
    case 'member':
      if (!hasSettings('member', 'status')) return undefined;
      return { action: 'limits.changed', subject: blockOf(command.member).subject, detail: fields };
    case 'market':
      if (!hasSettings('status') && command.status !== 'closed' && !wasClosed) return undefined;
      return { action: 'market.changed', subject: haltOf().subject, detail: fields };
    case 'order':
    case 'quote':
    case 'rmo':
      return undefined;
    default:
      return command satisfies never;
  }
}

function freeId(engine: LiveEngine): string {
  let number = engine.seq + 1;
  while (engine.order(`desk-${number}`)) number++;
  return `desk-${number}`;
}
