import { type Command, formatPrice, parsePrice } from '../../engine/index.ts';

/** Reflects a price about `centre`, a multiple of the tick chosen so that prices stay on their side of $1.00. */
export const reflect = (price: string, centre: number) => formatPrice(2 * centre - Number(parsePrice(price)));

/** The same command with buys for sells and every price reflected. */
export function mirror(command: Command, centre: number): Command {
  const price = (text?: string) => text && reflect(text, centre);
  if (command.type === 'quote') return { ...command, bid: price(command.ask), ask: price(command.bid) };
  if (command.type === 'replace') return { ...command, price: price(command.price) };
  if (command.type === 'symbol') {
    const band = (text?: string) => (text === '0' ? text : price(text));
    return { ...command, lowerBand: band(command.upperBand), upperBand: band(command.lowerBand) };
  }
  if (command.type !== 'order') return command;
  return { ...command, side: command.side === 'buy' ? 'sell' : 'buy', price: price(command.price) };
}
