import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { execNumber } from '../../../../app/protocol/orders/ids.ts';
import { runCli } from '../../../support/cli.ts';
import { buy } from '../fix/client.ts';
import { randomFlow } from '../random-flow.ts';
import { PATIENTLY, startVenue } from '../venue.ts';
import { FeedListener, payloadsOf } from './listener.ts';

const order = (id: string, side: string, price: string, more = {}) => ({
  type: 'order',
  id,
  member: 'RETL',
  symbol: 'XYZ',
  side,
  qty: 100,
  price,
  ...more,
});

async function startFeed(options = {}) {
  const venue = await startVenue(options);
  await venue.admin('gateways.setFeed', { sends: false, captures: true });
  const listener = new FeedListener();
  const folder = join(venue.dataDir, 'captures');
  let seen = 0;
  /** The messages that the capture has gained, but for Time. */
  function news() {
    const known = listener.messages.length;
    const payloads = readdirSync(folder).flatMap((name) => payloadsOf(readFileSync(join(folder, name))));
    for (const payload of payloads.slice(seen)) listener.read(payload);
    seen = payloads.length;
    return listener.messages.slice(known).filter(({ type }) => type !== 'time');
  }
  news();
  return { ...venue, listener, news, folder };
}

test.each(['byx-2025', 'edgx-2026'])(
  'a book rebuilt from the feed alone equals the displayed book, under %s',
  async (rulebook) => {
    const { context, submit, listener, news, folder } = await startFeed({ rulebook });
    const flow = randomFlow(4, 3000).map(({ command }) => command);
    let volume = 0;
    while (flow.length > 0) {
      for (const event of await submit(...flow.splice(0, 10))) if (event.type === 'trade') volume += event.qty;
      news();
      expect(listener.depth('XYZ')).toEqual(context.venue.engine.depth('XYZ'));
      expect(listener.rli.get('XYZ') ?? 'none').toBe(context.venue.engine.book('XYZ').rli);
    }
    expect(listener.volume).toBe(volume);
    expect(new Set(listener.messages.map(({ type }) => type)).size).toBe(11);
    const summary = runCli('summary', join(folder, readdirSync(folder)[0]), '--format', 'json');
    expect(JSON.parse(summary.stdout).volume).toBe(volume);
  },
);

test('hidden and RPI interest show only as the RLI and as trades with no order behind them', async () => {
  const { submit, news } = await startFeed();
  await submit(
    order('hidden', 'sell', '10.04', { display: false }),
    order('peg', 'buy', '10.00', { peg: 'primary' }),
    order('behind', 'buy', '9.999', { rpi: true, stepUp: '0.02' }),
    { type: 'replace', id: 'hidden', qty: 500 },
    { type: 'cancel', id: 'behind' },
  );
  expect(news()).toEqual([]);

  await submit(order('rpi', 'sell', '10.031', { rpi: true }));
  expect(news()).toEqual([{ type: 'rpi', offset: expect.any(Number), symbol: 'XYZ', rli: 'sell' }]);
  await submit(order('retail', 'buy', '10.05', { retail: 1 }));
  expect(news()).toMatchObject([
    { type: 'trade', orderId: 0n, side: 'buy', qty: 100, price: 100_310 },
    { type: 'rpi', rli: 'none' },
  ]);
});

test('a reserve order shows its floor, and each refill is a new order', async () => {
  const { submit, news } = await startFeed();
  await submit(
    order('reserve', 'buy', '10.01', { qty: 1000, maxFloor: 100 }),
    order('taker', 'sell', '10.01', { qty: 150 }),
  );
  const messages = news();
  expect(messages).toMatchObject([
    { type: 'add', qty: 100 },
    { type: 'executed', qty: 100 },
    { type: 'trade', qty: 50 },
    { type: 'add', qty: 100 },
  ]);
  expect(messages[3].orderId).not.toBe(messages[0].orderId);
});

test('an order has one id on its port and on the feed, and a trade’s id fits nine base-36 characters', async () => {
  const { member, submit, news } = await startFeed();
  const acme = await member('ACME');
  const [ack] = await acme.tell('D', buy('A', '10.01'));
  await submit(order('taker', 'sell', '10.01'));
  const [add, executed] = news();
  expect(add.orderId.toString(36).toUpperCase()).toBe(ack[198]);
  const [day, seq, index] = (await acme.drain())[0][17].match(/\d+/g);
  expect(executed.execId).toBe(BigInt(day + seq.padStart(8, '0') + index.padStart(5, '0')));
  expect(execNumber({ dayId: 9999, seq: 99_999_999, index: 99_999 })).toBeLessThan(36n ** 9n);
});

test('attribution and Retail Priority are shown, and nothing else of who entered an order', async () => {
  const { member, news } = await startFeed({ rulebook: 'edgx-2026' });
  const retl = await member('RETL');
  for (const [id, more] of ['9416=R', '9416=R|9732=R', '9416=X', '9732=Y'].entries())
    await retl.tell('D', buy(`A${id}`, '10.00', more));
  expect(news().map(({ participant = '', customer = '' }) => `${participant}/${customer}`)).toEqual([
    '/',
    'RTAL/',
    '/R',
    'RETL/',
  ]);
});

test('a restart, and a commit that is undone, give listeners the whole book again with no gap in the sequence', async () => {
  const before = await startFeed();
  await before.submit(order('a', 'buy', '10.01'), order('b', 'buy', '10.015', { rpi: true }), {
    type: 'symbol',
    symbol: 'ABC',
    status: 'halted',
  });
  before.news();
  await before.close();
  const { context, submit } = await startVenue({ dataDir: before.dataDir });
  expect(
    before
      .news()
      .map(({ type }) => type)
      .sort(),
  ).toEqual(['add', 'rpi', 'status', 'status', 'unit-clear']);

  const undone = context.venue.transact((tx) => {
    tx.submit(order('never', 'buy', '10.00'), 'test');
    throw new Error('undone');
  });
  await expect(undone).rejects.toThrow('undone');
  await submit(
    order('c', 'sell', '10.01', { qty: 40 }),
    order('d', 'sell', '10.04'),
    order('e', 'buy', '10.00', { symbol: 'NINELONG9' }),
  );
  before.news();
  expect(before.listener.volume).toBe(40);
  expect(before.listener.depth('XYZ')).toEqual({
    bids: [{ price: 100_100, qty: 60 }],
    asks: [{ price: 100_400, qty: 100 }],
  });
});

test('Trading Status follows halts, the price test and the market, and tells nothing of a hidden order', async () => {
  const { submit, news, listener } = await startFeed();
  async function statusesAfter(...commands) {
    await submit(...commands);
    return news().map(({ type, symbol }) => (type === 'status' ? `${symbol} ${listener.statuses.get(symbol)}` : type));
  }
  const symbol = (name, more) => ({ type: 'symbol', symbol: name, ...more });
  expect(listener.statuses.get('XYZ')).toBe('T');
  expect(await statusesAfter(order('h', 'buy', '5.00', { symbol: 'HID', display: false }))).toEqual([]);
  expect(await statusesAfter(order('a', 'buy', '5.00', { symbol: 'ABC' }))).toEqual(['ABC T', 'add']);
  expect(await statusesAfter(symbol('XYZ', { shortSaleTest: true }), symbol('XYZ', { roundLot: 40 }))).toEqual([
    'XYZ T short',
  ]);
  expect(await statusesAfter(symbol('ABC', { status: 'halted' }))).toEqual(['ABC H']);
  expect(await statusesAfter({ type: 'market', status: 'halted' })).toEqual(['XYZ H short']);
  expect(await statusesAfter(symbol('XYZ', { status: 'trading' }))).toEqual([]);
  expect(await statusesAfter({ type: 'market', status: 'open' })).toEqual(['XYZ T short']);
  expect(await statusesAfter({ type: 'market', status: 'closed' })).toEqual(['XYZ S short', 'ABC S']);
  expect(await statusesAfter({ type: 'close' })).toEqual(['delete', 'end-of-session']);
  expect(await statusesAfter({ type: 'quote', symbol: 'NEW', bid: '1.00' }, { type: 'close' })).toEqual([]);
  expect(await statusesAfter({ type: 'market', status: 'open' })).toEqual([
    'unit-clear',
    'XYZ T short',
    'ABC H',
    'NEW T',
  ]);
});

test('a Trade Break names the execution, in the trade’s own commit or a later one', async () => {
  const { context, submit, news } = await startFeed();
  const trades = await context.venue.transact((tx) => {
    for (const id of ['a', 'b']) tx.submit(order(id, 'buy', '10.01', { display: id === 'a' }), 'test');
    const { events } = tx.submit(order('taker', 'sell', '10.01', { qty: 200 }), 'test');
    const [first, second] = events.filter(({ type }) => type === 'trade');
    tx.submit({ type: 'break', symbol: 'XYZ', tradeId: second.tradeId }, 'test');
    return [first, second];
  });
  await submit({ type: 'break', symbol: 'XYZ', tradeId: trades[0].tradeId });
  const [, executed, hidden, ...breaks] = news();
  expect(breaks).toMatchObject([hidden, executed].map(({ execId }) => ({ type: 'trade-break', execId })));
});

test('a new day has its own capture, numbered from 1', async () => {
  const { submit, setTime, folder } = await startFeed();
  await submit(order('a', 'buy', '10.01'));
  setTime('2026-11-23T09:30:00-05:00');
  await submit(order('b', 'buy', '10.02'));
  const [friday, monday] = readdirSync(folder).map((name) => payloadsOf(readFileSync(join(folder, name))));
  const { messages } = friday.reduce((listener, payload) => listener.read(payload), new FeedListener());
  expect(messages.slice(-3)).toMatchObject([{ type: 'delete' }, { status: 'S' }, { type: 'end-of-session' }]);
  expect(monday[0].readUInt32LE(4)).toBe(1);
  expect(new FeedListener().read(monday[0]).messages).toMatchObject([
    { seconds: 34_200 },
    { type: 'unit-clear' },
    { type: 'status', status: 'T' },
    { type: 'add' },
  ]);
});

test('datagrams go to the configured address, with heartbeats between', async () => {
  const socket = createSocket('udp4');
  onTestFinished(() => void socket.close());
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  const listener = new FeedListener();
  const lengths = [];
  socket.on('message', (payload) => {
    lengths.push(payload.length);
    listener.read(payload);
  });

  const { admin, submit } = await startVenue();
  await admin('gateways.setFeed', { sends: true, udpPort: socket.address().port, captures: false });
  await submit(...Array.from({ length: 200 }, (_, index) => order(`o${index}`, 'buy', '10.01')));
  await expect.poll(() => lengths.at(-1), PATIENTLY).toBe(8);
  expect(listener.depth('XYZ').bids).toEqual([{ price: 100_100, qty: 20_000 }]);
  expect(Math.max(...lengths)).toBeLessThanOrEqual(1400);
});
