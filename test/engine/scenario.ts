import { expect, test } from 'vitest';
import { displayPrice, Engine, parsePrice, RULEBOOKS } from '../../engine/index.ts';
import { mirror } from './mirror.ts';

const order =
  (side) =>
  (id, qty, price?, terms = {}) => {
    const member = 'retail' in terms ? 'RETL' : 'USR1';
    return { type: 'order', id, member, symbol: 'ABC', side, qty, price, ...terms };
  };
export const buy = order('buy');
export const sell = order('sell');
export const quote = (bid?, ask?) => ({ type: 'quote', symbol: 'ABC', bid, ask });
export const cancel = (id) => ({ type: 'cancel', id });
export const replace = (id, changes) => ({ type: 'replace', id, ...changes });
export const settings = (changes) => ({ type: 'symbol', symbol: 'ABC', ...changes });
export const rmo = (status, principal?) => ({ type: 'rmo', member: 'RETL', status, principal });

export const hidden = { display: false };
export const rpi = { rpi: true };
export const ioc = { tif: 'ioc' };
export const midpoint = { peg: 'midpoint' };
export const enhanced = (stepUp) => ({ rpi: true, stepUp });

/** An engine in which RETL is an RMO and the away quote is 10.00 by 10.05, after `commands`. */
export function engineAfter(commands, rulebook = 'byx-2025') {
  const engine = new Engine(RULEBOOKS[rulebook]);
  for (const command of [rmo('approved'), quote('10.00', '10.05'), ...commands]) engine.apply(command);
  return engine;
}

/** An event as a line of text. With a `centre`, as it would read had the commands not been mirrored about it. */
export function line(event, centre?: number): string {
  const price = (units) => (units === null ? 'none' : displayPrice(centre ? 2 * centre - units : units));
  const { type, id, qty, reason } = event;
  switch (type) {
    case 'trade':
      return `${event.taker} takes ${qty} from ${event.maker} at ${price(event.price)} ${event.basis}`;
    case 'repriced':
      return `repriced ${id} ${price(event.price)}`;
    case 'nbbo':
      return `nbbo ${(centre ? [event.ask, event.bid] : [event.bid, event.ask]).map(price).join(' x ')}`;
    case 'rli':
      return `rli ${(centre && { buy: 'sell', sell: 'buy' }[event.side]) || event.side}`;
    default:
      return [type, id, qty, reason].filter(Boolean).join(' ');
  }
}

interface Scenario {
  readonly under?: string | readonly string[];
  readonly given?: readonly object[];
  readonly when: readonly object[];
  /** Every event that `when` causes, but for `accepted`. */
  readonly gives: readonly string[];
  /** Set where prices lie on both sides of $1.00, and so have no mirror image. */
  readonly oneSided?: true;
}

/** Tests a scenario as written, and again with buys for sells. */
export function scenario(name: string, { under = 'byx-2025', given = [], when, gives, oneSided }: Scenario): void {
  const opening = [rmo('approved'), ...(given[0]?.type === 'quote' ? [] : [quote('10.00', '10.05')]), ...given];
  const { bid = '10.00' } = opening[1];
  const centres = oneSided ? [undefined] : [undefined, Number(parsePrice(bid))];
  test(name, () => {
    for (const rulebook of [under].flat()) {
      for (const centre of centres) {
        const engine = new Engine(RULEBOOKS[rulebook]);
        const apply = (command) => engine.apply(centre ? mirror(command, centre) : command);
        expect(opening.flatMap(apply).filter(({ type }) => type === 'rejected')).toEqual([]);
        const events = when.flatMap(apply).filter(({ type }) => type !== 'accepted');
        const lines = events.map((event) => line(event, centre));
        expect(lines, `${rulebook}${centre ? ', mirrored' : ''}`).toEqual(gives);
      }
    }
  });
}
