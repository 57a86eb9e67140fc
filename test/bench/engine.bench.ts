// A million commands of the plain limit-order stream through `Engine.apply`, with text ids and every event built,
// beside nodejs-order-book on the same stream. Each gets its input ready-made, outside the clock, and starts each round
// with an empty book. The engine still parses its prices from decimal text. Both must trade the same volume.
import { OrderBook, Side } from 'nodejs-order-book';
import { type Finding, quick, sideBySide } from './measure.ts';
import { fromEmpty, plainStream, rate } from './streams.ts';
import { VOLUME_OF_A_MILLION, workload } from './workload.ts';

const TARGET = 20;

function forOrderBook(count: number) {
  return Array.from(workload(count), (step) => {
    const id = String(step.id);
    if (step.op === 'cancel') return id;
    const timeInForce = step.op === 'ioc' ? 'IOC' : 'GTC';
    return { id, side: step.buy ? Side.BUY : Side.SELL, size: step.qty, price: step.cents, timeInForce };
  });
}

/** The last one is kept between rounds, like the engine. */
let book: OrderBook;

function runOrderBook(steps): number {
  book = new OrderBook();
  let volume = 0;
  for (const step of steps) {
    if (typeof step === 'string') book.cancel(step);
    else volume += step.size - book.limit(step).quantityLeft;
  }
  return volume;
}

export default async function engine(): Promise<Finding[]> {
  const count = quick ? 50_000 : 1_000_000;
  const runEngine = fromEmpty(plainStream(count));
  const steps = forOrderBook(count);
  const volumes = new Set(quick ? [] : [VOLUME_OF_A_MILLION]);
  const ms = await sideBySide({
    engine: () => volumes.add(runEngine()),
    orderBook: () => volumes.add(runOrderBook(steps)),
  });
  if (volumes.size !== 1) throw new Error(`The traded volumes differ: ${[...volumes].join(', ')}`);
  const ratio = ms.orderBook / ms.engine;
  return [
    {
      work: `The plain stream through the engine, traded volume ${[...volumes][0].toLocaleString('en-US')}`,
      measured: `engine ${rate(count, ms.engine)}, nodejs-order-book ${rate(count, ms.orderBook)}`,
      result: `${ratio.toFixed(1)} times`,
      target: `${TARGET} times`,
      met: ratio >= TARGET,
    },
  ];
}
