// What other features may use of the gateways.
import type { CancelAllCommand } from '../../../engine/commands.ts';
import { Refusal } from '../../runtime/refusal.ts';
import type { Db } from '../../store/database.ts';
import type { LiveEngine } from '../../venue/venue.ts';
import { massCancel } from './orders/mass-cancel.ts';

export { decodeFields } from './log/decode.ts';
export { messagesOfStep } from './log/of-step.ts';

/** Gives the name of the port that entered a resting order, or `null` if none did. */
export function portFinder(db: Db): (orderId: string) => string | null {
  const name = db
    .prepare<[string], string>(
      "SELECT name FROM ports WHERE id = (SELECT state ->> 'port' FROM port_orders WHERE port_orders.id = ?)",
    )
    .pluck();
  return (orderId) => name.get(orderId) ?? null;
}

/** The command that takes a port's resting orders off the book. */
export function portCancel(db: Db, engine: LiveEngine, name: string): CancelAllCommand {
  const port = db
    .prepare<[string], { id: number; member: string }>('SELECT id, member FROM ports WHERE name = ?')
    .get(name);
  if (!port) throw new Refusal(`There is no port named ${name}.`);
  // Its ids begin with its member and a colon, so other members' orders are not read.
  const ofMember = "FROM port_orders WHERE id > @member || ':' AND id < @member || ';'";
  const ids = db.prepare<[object], string>(`SELECT id ${ofMember} AND state ->> 'port' = @id`);
  const waiting = db.prepare<[object], string>(`SELECT id ${ofMember} AND state ->> 'waits'`);
  return massCancel(engine, port.member, ids.pluck().all(port), waiting.pluck().all(port));
}
