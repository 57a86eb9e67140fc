// A seeded trading day for a whole venue. The nth symbol is about 1/n as busy as the first. 70% of commands are quotes
// and 3% Retail Orders. The rest enter and cancel displayed, hidden, pegged, RPI and Enhanced RPI orders, which keeps up
// to 40 resting in each symbol.
import { closeSync, openSync, writeFileSync } from 'node:fs';
import type { Command, OrderCommand, RetailType } from '../../engine/commands.ts';

const REGULAR_HOURS_MICROS = 6.5 * 3600e6;
const MAX_RESTING = 40;
const RMOS = 4;

const two = (n: number) => String(n).padStart(2, '0');
const dollars = (units: number) =>
  `${Math.floor(units / 1e4)}.${String(units % 1e4).padStart(4, '0')}`.replace(/0{1,2}$/, '');

function timeAt(micros: number): string {
  const s = 34200 + Math.floor(micros / 1e6);
  const fraction = String(micros % 1e6).padStart(6, '0');
  return `2026-11-20T${two(Math.floor(s / 3600))}:${two(Math.floor(s / 60) % 60)}:${two(s % 60)}.${fraction}-05:00`;
}

/** From 0: AAAA is the busiest. */
export function symbolName(rank: number): string {
  return [3, 2, 1, 0].map((place) => String.fromCharCode(65 + (Math.floor(rank / 26 ** place) % 26))).join('');
}

export function* venueDay(count: number, symbolCount = 8000, seed = 1): Generator<Command & { time: string }> {
  let state = seed;
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (state >>> 8) / 2 ** 24;
  };
  const below = (n: number) => Math.floor(random() * n);
  const markets = Array.from({ length: symbolCount }, (_, rank) => {
    return { symbol: symbolName(rank), bid: 100 * (2000 + below(20000)), spread: 300, resting: [] as string[] };
  });
  const restingTerms = (inside: (units: number) => string): Partial<OrderCommand> => {
    const kind = below(10);
    if (kind < 5) return { price: inside(-100 * below(8)) };
    if (kind < 6) return { price: inside(-100 * below(3)), display: false };
    if (kind < 7) return { price: inside(200), peg: 'midpoint' };
    if (kind < 8) return { price: inside(10 * (1 + below(9))), rpi: true };
    if (kind < 9) return { price: inside(10 * (1 + below(9))), rpi: true, stepUp: '0.02' };
    return { price: inside(200), rpi: true, peg: 'primary', offset: '0.002' };
  };

  for (let at = 0; at < count; at++) {
    const time = timeAt(Math.floor((at * REGULAR_HOURS_MICROS) / count));
    if (at < RMOS) {
      yield { type: 'rmo', time, member: `RET${at}`, status: 'approved' };
      continue;
    }
    const opening = at - RMOS < symbolCount;
    const market = markets[opening ? at - RMOS : Math.floor((symbolCount + 1) ** random()) - 1];
    const { symbol, resting } = market;
    const kind = opening ? 0 : random();
    if (kind < 0.7) {
      market.bid = Math.max(50000, market.bid + 100 * (below(3) - 1));
      market.spread = 100 * (2 + below(4));
      yield { type: 'quote', time, symbol, bid: dollars(market.bid), ask: dollars(market.bid + market.spread) };
      continue;
    }
    const side = random() < 0.5 ? 'buy' : 'sell';
    const inside = (units: number) => dollars(side === 'buy' ? market.bid + units : market.bid + market.spread - units);
    const id = `o${at}`;
    if (kind < 0.73) {
      const [member, qty, retail] = [`RET${below(RMOS)}`, 1 + below(300), (1 + below(2)) as RetailType];
      yield { type: 'order', time, id, member, symbol, side, qty, price: inside(market.spread), retail };
    } else if (resting.length >= MAX_RESTING || (resting.length > 4 && random() < 0.45)) {
      yield { type: 'cancel', time, id: resting.shift() as string };
    } else {
      const terms = restingTerms(inside);
      resting.push(id);
      yield {
        type: 'order',
        time,
        id,
        member: `LP${two(below(20))}`,
        symbol,
        side,
        qty: 100 * (1 + below(10)),
        ...terms,
      };
    }
  }
}

/** Writes the day as a session file. */
export function writeVenueDay(path: string, ...day: Parameters<typeof venueDay>): void {
  const file = openSync(path, 'w');
  let chunk = '';
  for (const command of venueDay(...day)) {
    chunk += `${JSON.stringify(command)}\n`;
    if (chunk.length < 2 ** 20) continue;
    writeFileSync(file, chunk);
    chunk = '';
  }
  writeFileSync(file, chunk);
  closeSync(file);
}
