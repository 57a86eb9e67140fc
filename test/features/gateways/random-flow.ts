import fc from 'fast-check';

const cents = (low: number, high: number) =>
  fc.integer({ min: low, max: high }).map((price) => (price / 100).toFixed(2));
const id = fc.integer({ min: 0, max: 40 }).map((number) => `o${number}`);
const qty = fc.constantFrom(30, 100, 100, 250, 70_000);

/** Every kind of order, as the engine has it and as FIX does. */
const KINDS = [
  [{}, ''],
  [{}, ''],
  [{ display: false }, '9479=I'],
  [{ maxFloor: 20 }, '111=20'],
  [{ maxFloor: 20, discretion: '0.02' }, '111=20|9622=0.02'],
  [{ slide: 'adjust' }, '9479=P'],
  [{ postOnly: true }, '9303=P'],
  [{ routable: true }, '9303=R'],
  [{ tif: 'ioc' }, '59=3'],
  [{ peg: 'midpoint' }, '18=M'],
  [{ rpi: true }, '9416=T'],
  [{ rpi: true, stepUp: '0.02' }, '9416=T|25025=0.02'],
  [{ retail: 1 }, '9416=P'],
  [{ retail: 2 }, '9416=R'],
  [{ retail: 2, tif: 'day', retailPriority: true }, '9416=X'],
] as const;

const order = fc
  .record({ id, side: fc.constantFrom('buy', 'sell'), qty, price: cents(998, 1007), kind: fc.constantFrom(...KINDS) })
  .map(({ kind: [instructions, fix], ...rest }) => ({
    command: { type: 'order', member: 'RETL', symbol: 'XYZ', ...rest, ...instructions },
    fix,
  }));

const other = fc
  .oneof(
    fc.record({
      type: fc.constant('quote'),
      symbol: fc.constant('XYZ'),
      bid: cents(997, 1002),
      ask: cents(1002, 1008),
    }),
    fc.record({ type: fc.constant('cancel'), id }),
    fc.record({ type: fc.constant('replace'), id, qty }),
    fc.record({ type: fc.constant('replace'), id, price: cents(998, 1007) }),
  )
  .map((command) => ({ command, fix: '' }));

/** A seeded stream of commands in one busy symbol. */
export const randomFlow = (seed: number, length: number) =>
  fc.sample(fc.oneof(order, other), { seed, numRuns: length, unbiased: true });
