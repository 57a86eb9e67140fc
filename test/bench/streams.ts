import { type Command, DEFAULT_RULEBOOK, displayPrice, Engine, RULEBOOKS } from '../../engine/index.ts';
import { seeded, toCommand, workload } from './workload.ts';

export const newEngine = () => new Engine(RULEBOOKS[DEFAULT_RULEBOOK]);

/**
 * A contender that starts each round with a new engine. It keeps the last one, as a host does: V8 throws away the
 * engine's compiled code when no instance is left.
 */
export function fromEmpty(commands: readonly Command[]): () => number {
  let engine: Engine;
  return () => {
    engine = newEngine();
    return run(commands, engine);
  };
}

/** Applies the commands and returns the traded volume, which makes it read every event. */
export function run(commands: Iterable<Command>, engine: Engine): number {
  let volume = 0;
  for (const command of commands) {
    for (const event of engine.apply(command)) if (event.type === 'trade') volume += event.qty;
  }
  return volume;
}

export const rate = (commands: number, ms: number) => `${(commands / ms / 1000).toFixed(3)} million commands a second`;

export const plainStream = (count: number, depth?: number) => Array.from(workload(count, depth), toCommand);

/**
 * A retail day on `symbolCount` symbols, picked evenly or, if `skewed`, the nth about 1/n as often as the first.
 * 70% are quotes, each of which changes the bid, the ask or both by a
 * cent. 6% are Retail Orders. The other 24% keep up to six orders resting in each symbol, by entering one or
 * cancelling the oldest: a fifth each of displayed orders, RPI limit orders and Enhanced RPI Orders, and the rest
 * split between RPI primary pegs, midpoint pegs, hidden orders and Enhanced RPI pegs.
 */
export function* retailMix(count: number, symbolCount = 8_000, skewed = false): Generator<Command> {
  const random = seeded(1);
  const below = (n: number) => Math.floor(random() * n);
  const symbols = Array.from({ length: symbolCount }, (_, index) => {
    const bid = 100 * (500 + below(20_000));
    return { symbol: `S${index}`, bid, ask: bid + 400, resting: [] as string[] };
  });
  const pick = () => (skewed ? Math.floor((symbolCount + 1) ** random()) - 1 : below(symbolCount));
  yield { type: 'rmo', member: 'RETL', status: 'approved' };
  for (let at = 0; at < count - 1; at++) {
    const market = symbols[at < symbolCount ? at : pick()];
    const { symbol, bid, ask, resting } = market;
    const kind = at < symbolCount ? 0 : random();
    if (kind < 0.7) {
      const move = random() < 0.5 ? 100 : -100;
      const which = below(3);
      const spread = ask - bid + (which === 0 ? -move : move);
      const both = which === 2 || spread < 200 || spread > 600;
      if (both || which === 0) market.bid += move;
      if (both || which === 1) market.ask += move;
      yield { type: 'quote', symbol, bid: displayPrice(market.bid), ask: displayPrice(market.ask) };
      continue;
    }
    const id = String(at);
    const side = random() < 0.5 ? 'buy' : 'sell';
    const inside = (units: number) => displayPrice(side === 'buy' ? bid + units : ask - units);
    if (kind < 0.76) {
      const retail = random() < 0.5 ? 1 : 2;
      yield { type: 'order', id, member: 'RETL', symbol, side, qty: 1 + below(300), price: inside(ask - bid), retail };
    } else if (resting.length >= 6) {
      yield { type: 'cancel', id: resting.shift() as string };
    } else {
      resting.push(id);
      const qty = 100 * (1 + below(10));
      yield { type: 'order', id, member: 'PROV', symbol, side, qty, ...restingTerms(below, inside) };
    }
  }
}

function restingTerms(below: (n: number) => number, inside: (units: number) => string) {
  const kind = below(10);
  if (kind < 2) return { price: inside(-100 * below(5)) };
  if (kind < 4) return { price: inside(10 * (1 + below(9))), rpi: true };
  if (kind < 6) return { price: inside(10 * (1 + below(9))), rpi: true, stepUp: '0.02' };
  if (kind === 6) return { price: inside(-100 * below(2)), display: false };
  if (kind === 7) return { price: inside(300), peg: 'midpoint' as const };
  const peg = { price: inside(200), rpi: true, peg: 'primary' as const, offset: '0.002' };
  return kind === 8 ? peg : { ...peg, stepUp: '0.02' };
}
