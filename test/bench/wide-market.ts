import { Random } from '../../app/features/simulator/random.ts';
import { type Command, displayPrice, SIDES } from '../../engine/index.ts';

const SLOTS = 6;

/**
 * An endless retail mix over many symbols, cheap enough to make while it is being measured. A symbol has a few slots
 * for resting orders, each cancelled before it is used again, so the books stay level. The first symbol gets 1% of it.
 */
export function wideMarket(count: number) {
  const random = new Random(8);
  const books = Array.from({ length: count }, (_, at) => ({
    symbol: `S${String(at).padStart(4, '0')}`,
    home: 100 * random.between(500, 30_000),
    bid: 0,
    slots: Array<string | undefined>(SLOTS),
  }));
  let lastId = 0;

  function quote(book): Command {
    book.bid = book.home + 100 * random.between(0, 1);
    return { type: 'quote', symbol: book.symbol, bid: displayPrice(book.bid), ask: displayPrice(book.bid + 500) };
  }

  function order(book, member: string, inside: number, terms): Command {
    const side = random.pick(SIDES);
    const price = displayPrice(side === 'buy' ? book.bid + inside : book.bid + 500 - inside);
    return { type: 'order', id: `${++lastId}`, member, symbol: book.symbol, side, price, ...terms };
  }

  function next(): Command {
    const book = random.chance(0.01) ? books[0] : random.pick(books);
    if (random.chance(0.7)) return quote(book);
    if (random.chance(0.25)) return order(book, 'RETL', 500, { qty: random.between(1, 200), retail: 2 });
    const slot = random.between(0, SLOTS - 1);
    const id = book.slots[slot];
    book.slots[slot] = id ? undefined : `${lastId + 1}`;
    if (id) return { type: 'cancel', id };
    if (slot < 2) return order(book, 'MAKR', -100, { qty: 2_000 });
    return order(book, 'MAKR', 10 * slot, { qty: 2_000, rpi: true, stepUp: slot % 2 ? '0.02' : undefined });
  }

  const opening: Command[] = [{ type: 'rmo', member: 'RETL', status: 'approved' }, ...books.map(quote)];
  return { opening, take: (commands: number) => Array.from({ length: commands }, next) };
}
