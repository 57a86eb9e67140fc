import type { Command, Engine, EngineEvent } from '../../../../engine/index.ts';
import { isImmediate } from '../../../replay/recorded.ts';
import type { Fill, StepEvent } from '../input/steps.ts';
import type { RecordedOutcome } from './recorded-outcome.ts';

/**
 * Brings the book into line with a record that departs from the rules, so that one divergence does not cause more.
 * The engine cannot be told to trade, so a recorded fill becomes a cut in size, which also keeps the order's place.
 */
export class Repairs {
  /** Shares that orders have traded without the engine's knowing. */
  readonly #cut = new Map<string, number>();

  /** A replace's total counts filled shares, so the shares that were cut from its order are taken off it. */
  adjust(command: Command): Command {
    if (this.#cut.size === 0) return command;
    if (command.type === 'order') this.#cut.delete(command.id);
    if (command.type !== 'replace' || command.qty === undefined || !this.#cut.has(command.id)) return command;
    const qty = command.qty - (this.#cut.get(command.id) ?? 0);
    return qty > 0 ? { ...command, qty } : { type: 'cancel', id: command.id };
  }

  /** The commands that leave each order short of its `filled` shares. `engine` has not been given `command`. */
  follow(
    engine: Engine,
    command: Command | undefined,
    filled: ReadonlyMap<string, number>,
    { cancels }: RecordedOutcome,
  ): Command[] {
    const instead: Command[] = [];
    for (const [id, qty] of filled) {
      const order = engine.order(id);
      if (!order) continue;
      this.#cut.set(id, (this.#cut.get(id) ?? 0) + qty);
      // A new total comes before the fills that it brings about.
      if (command?.type === 'replace' && command.id === id && command.qty !== undefined) continue;
      instead.push(qty < order.leaves ? { type: 'replace', id, qty: order.qty - qty } : { type: 'cancel', id });
    }
    if (!command) return instead;
    if (command.type !== 'order') return [...instead, this.adjust(command)];
    const traded = filled.get(command.id) ?? 0;
    if (traded >= command.qty || isImmediate(command) || cancels.some(({ id }) => id === command.id)) return instead;
    if (traded > 0) this.#cut.set(command.id, traded);
    return [...instead, { ...command, qty: command.qty - traded }];
  }
}

/** The recorded trades as events, with what the book before them tells of the parties. */
export function recordedFills(engine: Engine, command: Command | undefined, { trades }: RecordedOutcome): Fill[] {
  const partyOf = (id: string | null): Pick<Extract<Command, { type: 'order' }>, 'member' | 'side'> | undefined =>
    command?.type === 'order' && command.id === id ? command : id === null ? undefined : engine.order(id);
  // Two reports that disagree are still one trade, and the taker's stands for it.
  const takers = trades.filter(({ taker, logged }) => taker !== null || logged?.taker.isMissing);
  return (takers.length > 0 ? takers : trades).map(({ symbol, qty, price, taker, maker, logged }) => {
    const [taking, making] = [partyOf(taker), partyOf(maker)];
    const side = taking?.side ?? (making && (making.side === 'buy' ? 'sell' : 'buy')) ?? logged?.side;
    const parties = { taker: taker ?? undefined, maker: maker ?? undefined };
    return {
      type: 'trade',
      symbol,
      qty,
      price,
      side,
      ...parties,
      takerMember: taking?.member ?? logged?.taker.member,
      makerMember: making?.member ?? logged?.maker.member,
    };
  });
}

/** The history of a repaired step: what was recorded, and what the repair did to the quotes and to other orders. */
export function repairedHistory(
  { seq, symbol = '' }: { readonly seq: number; readonly symbol: string | undefined },
  command: Command | undefined,
  reported: RecordedOutcome,
  fills: readonly Fill[],
  played: readonly EngineEvent[],
): StepEvent[] {
  const effects = played.filter(({ type }) => type === 'nbbo' || type === 'rli' || type === 'repriced');
  if (!command) return [...fills, ...effects];
  if (reported.rejection && 'id' in command) {
    return [{ type: 'rejected', seq, id: command.id, reason: 'invalid', text: reported.rejection.text }, ...effects];
  }
  if (command.type !== 'order')
    return [
      ...played.filter((event) => 'id' in command && event.type === 'replaced' && event.id === command.id).slice(-1),
      ...fills,
      ...effects,
    ];
  const { id } = command;
  const qty = command.qty - fills.reduce((sum, fill) => sum + (fill.taker === id ? fill.qty : 0), 0);
  const rests = played.some((event) => event.type === 'accepted');
  const ending: StepEvent[] =
    qty > 0 && !rests ? [{ type: 'cancelled', seq, id, symbol, qty, reason: 'immediate' }] : [];
  return [{ type: 'accepted', seq, id, symbol }, ...fills, ...ending, ...effects];
}
