import type { Command } from '../../engine/commands.ts';
import { displayPrice } from '../../engine/price.ts';

/** Command number `seq` of an endless mixed stream, so that any process can take the stream up anywhere. */
export function commandAt(seq: number): Command {
  const roll = (salt: number, sides: number) => (Math.imul(seq * 31 + salt, 0x9e3779b1) >>> 12) % sides;
  const symbol = ['AAA', 'BBB', 'CCC'][roll(1, 3)];
  const side = roll(2, 2) ? 'buy' : 'sell';
  const cents = (offset: number) => displayPrice(100_000 + 100 * offset);
  const passive = cents(side === 'buy' ? roll(3, 5) - 3 : 3 - roll(3, 5));
  const order = { type: 'order', id: `o${seq}`, member: 'LOAD', symbol, side, qty: 100 + roll(4, 300) } as const;
  if (seq === 1) return { type: 'rmo', member: 'LOAD', status: 'approved' };
  if (seq % 2_000 === 0) return { type: 'close' };
  const commands: Command[] = [
    { type: 'quote', symbol, bid: cents(-1 - roll(5, 3)), ask: cents(1 + roll(6, 3)) },
    { ...order, price: passive },
    { ...order, price: passive, maxFloor: 100 },
    { ...order, peg: 'midpoint' },
    { ...order, price: passive, rpi: true, stepUp: '0.02' },
    { ...order, retail: 2 },
    { type: 'cancel', id: `o${seq - roll(7, 50)}` },
  ];
  return commands[seq % commands.length];
}
