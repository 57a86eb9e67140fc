import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Engine, formatPrice, RULEBOOKS } from '../../engine/index.ts';
import { mirror, reflect } from './mirror.ts';

const folder = new URL('../../examples/', import.meta.url);
const examples = readdirSync(folder)
  .filter((file) => file.endsWith('.json'))
  .flatMap((file) => JSON.parse(readFileSync(new URL(file, folder), 'utf8')));

function outcome({ rulebook, commands }) {
  const engine = new Engine(RULEBOOKS[rulebook]);
  const events = commands.flatMap((command) => engine.apply(command));
  const ofType = (type) => events.filter((event) => event.type === type);
  return {
    trades: ofType('trade').map(({ taker, maker, qty, price }) => ({ taker, maker, qty, price: formatPrice(price) })),
    cancelledQty: ofType('cancelled').reduce((sum, event) => sum + event.qty, 0),
    rejected: ofType('rejected').map((event) => event.id),
    rliBeforeLastOrder: ofType('rli').findLast((event) => event.seq < commands.length)?.side ?? 'none',
  };
}

function mirrored(example) {
  // Around $0.50 or $10.00. An example that straddles $1.00 turns about $0.99, so that its RPI stays below the dollar.
  const bid = Number(example.commands.find((command) => command.type === 'quote').bid);
  const centre = bid > 1 ? 100_000 : bid > 0.9 ? 9_900 : 5_000;
  const { trades, rliBeforeLastOrder: rli } = example.expect;
  return {
    ...example,
    commands: example.commands.map((command) => mirror(command, centre)),
    expect: {
      ...example.expect,
      trades: trades.map((trade) => ({ ...trade, price: reflect(trade.price, centre) })),
      ...(rli && { rliBeforeLastOrder: { buy: 'sell', sell: 'buy' }[rli] ?? rli }),
    },
  };
}

test('all 55 worked examples are here', () => expect(examples).toHaveLength(55));

test.each(examples)('$name', (example) => expect(outcome(example)).toMatchObject(example.expect));

test.each(examples.map(mirrored))('$name, mirrored', (example) => {
  expect(outcome(example)).toMatchObject(example.expect);
});
