import type { Command } from '../../engine/commands.ts';

export const approve = (member: string): Command => ({ type: 'rmo', member, status: 'approved' });

export const quote = (bid: string, ask: string): Command => ({ type: 'quote', symbol: 'ABC', bid, ask });

export const order = (id: string, side: string, price: string, rest = {}) =>
  ({ type: 'order', id, member: 'USR1', symbol: 'ABC', side, qty: 100, price, ...rest }) as Command;
