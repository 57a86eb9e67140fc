import { z } from 'zod';
import type { Command } from '../../../engine/commands.ts';
import { decimalSchema, nameSchema } from '../../protocol/command-schema.ts';
import { action } from '../../runtime/methods.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { line, requiredLine } from '../../runtime/typed-text.ts';
import type { HostContext } from '../../venue/feature.ts';
import { portCancel } from '../gateways/public.ts';
import { type Cancelled, cancelledBy, type Desk, type Sender } from './desk.ts';
import { blockOf, haltOf, type Restrictable, type Restrictions } from './restrictions.ts';
import { spelledSymbol } from './spelled-symbol.ts';
import { describeAttribution } from './vocabulary.ts';

const DESK = ['desk'] as const;
const MAX_REASON_LENGTH = 300;

const reason = requiredLine('a reason', MAX_REASON_LENGTH);
/** Stopping a member must not wait for typing. */
const optionalReason = line('the reason', MAX_REASON_LENGTH)
  .transform((text) => text || undefined)
  .optional();
/** The `record` of the halt or block that the operator was looking at; `null` if it had none. */
const record = z.int().nullable();
const limits = { maxQty: z.int().min(0).optional(), maxValue: decimalSchema.optional() };

/**
 * How the desk stops and restarts trading. Each method checks, in the transaction that acts, that the market is still
 * as the operator saw it, so neither a second operator nor a second click undoes the first.
 */
export function interventionMethods({ db, venue }: HostContext, desk: Desk, restrictions: Restrictions) {
  const symbol = spelledSymbol(venue).optional();

  async function act(sender: Sender, decide: () => Command): Promise<Cancelled> {
    const { events } = await venue.transact((transaction) => desk.submitIn(transaction, decide(), sender));
    // Only after the commit: a throw inside it would have the engine recovered.
    if (events[0]?.type === 'rejected') throw new Refusal(events[0].text);
    return cancelledBy(events);
  }

  function since(what: Restrictable): string {
    const standing = restrictions.standing(what);
    return standing ? ` ${describeAttribution(standing)}` : '.';
  }

  function isHalted(name: string | undefined): boolean {
    if (name !== undefined) return venue.engine.symbol(name)?.ownHalt === true;
    const { status } = venue.engine.market();
    if (status === 'closed') throw new Refusal('The market is closed, so it can be neither halted nor resumed.');
    return status === 'halted';
  }

  const isBlocked = (member: string): boolean => venue.engine.member(member).status === 'blocked';

  function checkUnchanged(what: Restrictable, seen: number | null, subject: string): void {
    if ((restrictions.standing(what)?.record ?? null) === seen) return;
    throw new Refusal(`${subject} again${since(what)} Close this and look before you lift it.`);
  }

  return {
    halt: action(DESK, z.strictObject({ symbol, reason }), ({ symbol, reason }, { username }) =>
      act({ username, reason }, () => {
        // Any `symbol` command lists its symbol, and a halt of a mistyped one must not.
        const view = symbol === undefined ? undefined : venue.engine.symbol(symbol);
        if (symbol !== undefined && venue.engine.market().listedOnly && !view?.listed && !view?.restingOrders) {
          throw new Refusal(`${symbol} is not on the symbol list, so it takes no orders as it is.`);
        }
        if (isHalted(symbol)) throw new Refusal(`${symbol ?? 'The market'} was already halted${since(haltOf(symbol))}`);
        return symbol === undefined
          ? { type: 'market', status: 'halted' }
          : { type: 'symbol', symbol, status: 'halted' };
      }),
    ),
    resume: action(DESK, z.strictObject({ symbol, record, reason }), ({ symbol, record, reason }, { username }) =>
      act({ username, reason }, () => {
        if (!isHalted(symbol)) throw new Refusal(`${symbol ?? 'The market'} is not halted now.`);
        checkUnchanged(haltOf(symbol), record, `${symbol ?? 'The market'} was halted`);
        return symbol === undefined
          ? { type: 'market', status: 'open' }
          : { type: 'symbol', symbol, status: 'trading' };
      }),
    ),
    block: action(
      DESK,
      z.strictObject({ member: nameSchema, reason: optionalReason }),
      ({ member, reason }, { username }) =>
        act({ username, reason }, () => {
          if (isBlocked(member)) throw new Refusal(`${member} was already blocked${since(blockOf(member))}`);
          return { type: 'member', member, status: 'blocked' };
        }),
    ),
    unblock: action(
      DESK,
      z.strictObject({ member: nameSchema, record, reason: optionalReason }),
      ({ member, record, reason }, { username }) =>
        act({ username, reason }, () => {
          if (!isBlocked(member)) throw new Refusal(`${member} is not blocked now.`);
          checkUnchanged(blockOf(member), record, `${member} was blocked`);
          return { type: 'member', member, status: 'active' };
        }),
    ),
    // A limit that is left out stays as it is, so two operators can each change one.
    setLimits: action(DESK, z.strictObject({ member: nameSchema, ...limits }), (input, { username }) =>
      act({ username }, () => ({ type: 'member', ...input })),
    ),
    cancelAll: action(
      DESK,
      z.strictObject({ member: nameSchema.optional(), symbol, port: nameSchema.optional(), reason: optionalReason }),
      ({ member, symbol, port, reason }, { username }) =>
        act({ username, reason, port }, () => {
          if (port === undefined) {
            if ((member ?? symbol) === undefined) throw new Refusal('Give a member, a port or a symbol.');
            return { type: 'cancel-all', member, symbol };
          }
          if (member !== undefined) throw new Refusal('Give a member or a port, not both.');
          return { ...portCancel(db, venue.engine, port), symbol };
        }),
    ),
    breakTrade: action(
      DESK,
      z.strictObject({ dayId: z.int(), symbol: symbol.unwrap(), tradeId: nameSchema, reason }),
      ({ dayId, symbol, tradeId, reason }, { username }) =>
        act({ username, reason }, () => {
          // Trade ids start again each day.
          if (dayId !== venue.day.id)
            throw new Refusal(`The day of trade ${tradeId} has ended, so it cannot be broken.`);
          return { type: 'break', symbol, tradeId };
        }),
    ),
  };
}
