import { z } from 'zod';
import type { Command } from '../../../engine/commands.ts';
import type { EngineEvent } from '../../../engine/events.ts';
import type { OrderView } from '../../../engine/views.ts';
import {
  cancelSchema,
  closeSchema,
  orderSchema,
  quoteSchema,
  replaceSchema,
  symbolSchema,
} from '../../protocol/command-schema.ts';
import { Refusal } from '../../runtime/refusal.ts';
import type { Operator } from '../../runtime/roles.ts';
import type { HostContext } from '../../venue/feature.ts';
import type { LiveEngine } from '../../venue/venue.ts';
import { controlsOf } from '../controls/public.ts';

/** Every command but `rmo`: that status comes only from a recorded decision. An order may leave its id to the host. */
export const deskCommandSchema = z.discriminatedUnion(
  'type',
  [orderSchema.partial({ id: true }), cancelSchema, replaceSchema, quoteSchema, symbolSchema, closeSchema],
  'The desk can send an order, cancel, replace, quote, symbol or close command. RMO status is set under Members.',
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

/** Resolves once the command is on disk. One that breaks a rule is journalled too, with its `rejected` event. */
export function submitFromDesk(context: HostContext, request: DeskCommand, { username }: Operator): Promise<Outcome> {
  const { venue } = context;
  return venue.transact((transaction) => {
    const command: Command =
      request.type === 'order' ? { ...request, id: request.id ?? freeId(venue.engine) } : request;
    const refusal = command.type === 'order' && controlsOf(context).refusalOf(transaction, command);
    if (refusal) throw new Refusal(refusal);
    const { dayId, seq, events } = transaction.submit(command, `operator:${username}`);
    const id = 'id' in command ? command.id : null;
    const isOnBook = id !== null && events[0]?.type !== 'rejected';
    return { dayId, seq, id, events, resting: (isOnBook && venue.engine.order(id)) || null };
  });
}

function freeId(engine: LiveEngine): string {
  let number = engine.seq + 1;
  while (engine.order(`desk-${number}`)) number++;
  return `desk-${number}`;
}
