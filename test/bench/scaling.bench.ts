// What ten times the size does to the cost of a command. Each pair of engines is filled outside the clock, then given
// the same number of commands in turns. Memory is the heap after a full collection, with commands made on the fly so
// that only the engine can keep them.
import { type Command, displayPrice, type Engine } from '../../engine/index.ts';
import { type Finding, quick, sideBySide } from './measure.ts';
import { newEngine, plainStream, retailMix, run } from './streams.ts';
import { seeded } from './workload.ts';

const LIMIT = 2;
const ROUNDS = 5;
const SCALE = quick ? 0.05 : 1;
const A_ROUND = 100_000 * SCALE;

/** Commands for a size: those that fill the book, then enough for every round. */
type Stream = (size: number) => Command[];

const order = (id: number | string, side, price: number, terms = {}): Command => {
  return {
    type: 'order',
    id: String(id),
    member: 'RETL',
    symbol: 'ABC',
    side,
    qty: 100,
    price: displayPrice(price),
    ...terms,
  };
};
const quote = (bid: number): Command => ({ type: 'quote', symbol: 'ABC', bid: displayPrice(bid), ask: '100.50' });
const OPENING: Command[] = [{ type: 'rmo', member: 'RETL', status: 'approved' }, quote(1_000_000)];
const times = (count: number, make: (at: number) => Command) => Array.from({ length: count }, (_, at) => make(at));

const restingOrders: Stream = (size) => plainStream(size * 2 + ROUNDS * A_ROUND, size);

/** Each Retail Order is filled by a step-up over a hidden bid, and a new Enhanced RPI Order takes the winner's place. */
const enhancedRpi: Stream = (size) => {
  const random = seeded(1);
  const mils = (most: number) => 10 * Math.floor(random() * most);
  const bid = (id) => order(id, 'buy', 1_000_010 + mils(90), { rpi: true, stepUp: displayPrice(1_100 + mils(300)) });
  return [
    ...OPENING,
    order('head', 'buy', 1_001_000, { display: false }),
    ...times(size, (at) => bid(`e${at}`)),
    ...times(ROUNDS * A_ROUND, (at) => (at % 2 ? bid(at) : order(at, 'sell', 1_000_000, { retail: 1 }))),
  ];
};

/** Orders that a command has no business looking at: RPI interest ahead of other takers, and pegs at their limits. */
const bystanders: Stream = (size) => {
  const kinds = [
    (id) => order(id, 'buy', 1_000_200, { rpi: true }),
    (id) => order(id, 'buy', 999_000, { peg: 'midpoint' }),
    (id) => order(id, 'buy', 1_000_100, { display: false, qty: 1 }),
  ];
  const steps = [
    (id) => order(id, 'buy', 1_000_200, { display: false }),
    (id) => order(id, 'sell', 1_000_200, { tif: 'ioc' }),
    (id) => order(id, 'sell', 1_000_000, { tif: 'fok', qty: 999_999 }),
    () => quote(1_000_200),
    (id) => order(id, 'sell', 1_000_200, { retail: 2 }),
    () => quote(1_000_000),
  ];
  return [
    ...OPENING,
    ...times(size, (at) => kinds[at % 3](`b${at}`)),
    ...times(ROUNDS * A_ROUND, (at) => steps[at % 6](at)),
  ];
};

/** Minimum quantities that no taker meets, in every kind of queue and over many prices, ahead of the order that fills. */
const minimums: Stream = (size) => {
  const large = { qty: 5_000, minQty: 5_000 };
  const cents = (at: number) => 1_000_200 + 100 * (at % 37);
  const kinds = [
    (id, at) => order(id, 'buy', cents(at), { ...large, display: false }),
    (id, at) => order(id, 'buy', cents(at) + 10, { ...large, rpi: true, stepUp: '0.02' }),
    (id, at) => order(id, 'buy', cents(at), { ...large, display: false, discretion: '0.02' }),
  ];
  const steps = [
    (id) => order(id, 'buy', 1_000_100, { display: false }),
    (id) => order(id, 'sell', 1_000_100, { retail: 2 }),
    (id) => order(id, 'sell', 1_000_100, { tif: 'ioc' }),
  ];
  return [
    ...OPENING,
    ...times(size, (at) => kinds[at % 3](`b${at}`, at)),
    ...times(ROUNDS * A_ROUND, (at) => steps[at % 3](at)),
  ];
};

/**
 * Orders that the NBO moves around without moving: some with their limit at it, and some ranked at a hidden offer.
 * Also Retail Orders with a minimum that the book is too thin for, and another member's change of status.
 */
const unmoved: Stream = (size) => {
  const away = (ask: string): Command => ({ type: 'quote', symbol: 'ABC', bid: '100.00', ask });
  const kinds = [
    (id) => order(id, 'buy', 1_005_000, { rpi: true, qty: 1 }),
    (id) => order(id, 'buy', 1_004_000, { display: false, qty: 200, minQty: 200 }),
    (id) => order(id, 'buy', 1_000_100, { display: false, qty: 1 }),
  ];
  const steps = [
    () => away('100.51'),
    (id) => order(id, 'sell', 1_005_000, { retail: 2, qty: 999_999, minQty: 999_999 }),
    () => away('100.50'),
    () => ({ type: 'rmo', member: 'OTHR', status: 'withdrawn' }),
  ];
  return [
    ...OPENING,
    order('offer', 'sell', 1_003_000, { display: false }),
    ...times(size, (at) => kinds[at % 3](`b${at}`)),
    ...times(ROUNDS * A_ROUND, (at) => steps[at % 4](at)),
  ];
};

const lengthOfDay: Stream = (size) => [...retailMix(size + ROUNDS * A_ROUND, 200)];

function contender(commands: Command[]) {
  const engine = newEngine();
  const rounds = Array.from({ length: ROUNDS }, () => commands.splice(-A_ROUND));
  run(commands.splice(0), engine);
  return () => run(rounds.pop() ?? [], engine);
}

async function tenTimes(what: string, stream: Stream, fullSize: number): Promise<Finding> {
  const size = fullSize * SCALE;
  const ms = await sideBySide({ small: contender(stream(size)), large: contender(stream(size * 10)) }, ROUNDS);
  const cost = (taken: number, at: number) =>
    `${Math.round((taken * 1e6) / A_ROUND)} ns at ${at.toLocaleString('en-US')}`;
  const ratio = ms.large / ms.small;
  return {
    work: `Ten times ${what}`,
    measured: `${cost(ms.small, size)}, ${cost(ms.large, size * 10)}`,
    result: `${ratio.toFixed(2)} times the cost a command`,
    target: `at most ${LIMIT}`,
    met: ratio <= LIMIT,
  };
}

function heapBytes(): number {
  globalThis.gc?.();
  return process.memoryUsage().heapUsed;
}

/** Runs a day into `keep`, so that every engine measured before is still alive and only the new one counts. */
function heapAfter(count: number, keep: Engine[]) {
  const before = heapBytes();
  const engine = newEngine();
  keep.push(engine);
  run(retailMix(count, 1_000), engine);
  const bytes = heapBytes() - before;
  const orders = engine.symbols().reduce((sum, symbol) => sum + engine.symbol(symbol).restingOrders, 0);
  const text = `${(bytes / 1e6).toFixed(1)} MB for ${orders} live orders after ${count.toLocaleString('en-US')} commands`;
  return { bytes, text };
}

function memory(): Finding {
  const keep: Engine[] = [];
  // The first day also pays for compiled code.
  const [, short, long] = [200_000, 200_000, 2_000_000].map((count) => heapAfter(count * SCALE, keep));
  const ratio = long.bytes / short.bytes;
  return {
    work: 'Memory after ten times the length of the day',
    measured: `${short.text}, ${long.text}`,
    result: `${ratio.toFixed(2)} times`,
    target: 'follows live orders',
    met: ratio <= 1.25,
  };
}

export default async function scaling(): Promise<Finding[]> {
  return [
    memory(),
    await tenTimes('the resting orders', restingOrders, 10_000),
    await tenTimes('the Enhanced RPI Orders in a book', enhancedRpi, 1_000),
    await tenTimes('the orders that cannot trade or move', bystanders, 3_000),
    await tenTimes('the minimum quantities that a taker cannot meet', minimums, 3_000),
    await tenTimes('the non-displayed orders that a quote leaves in place', unmoved, 3_000),
    await tenTimes('the commands earlier in the day', lengthOfDay, 200_000),
  ];
}
