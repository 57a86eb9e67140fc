import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BookImage } from '../../../../app/features/gateways/pitch/book-image.ts';
import { RecentMessages } from '../../../../app/features/gateways/pitch/recent-messages.ts';
import { Framer } from '../../../../app/protocol/framing.ts';
import { cutRecovery, encodeRecovery } from '../../../../app/protocol/pitch/recovery.ts';
import { FeedListener } from '../pitch/listener.ts';
import { randomFlow } from '../random-flow.ts';
import { PATIENTLY } from '../venue.ts';
import { gapRequest, login, Subscriber, spinRequest, startFeedServers } from './subscriber.ts';

const SYMBOLS = ['XYZ', 'LONGNAME'];

/** Two busy symbols, above 1,200 orders that rest all day and so make a spin of several pages. */
function dayOf(seed: number) {
  const flow = randomFlow(seed, 1600).map(({ command }, at) =>
    command.symbol && at % 3 === 0 ? { ...command, symbol: 'LONGNAME' } : command,
  );
  const order = { type: 'order', member: 'RETL', symbol: 'XYZ', side: 'buy' };
  const resting = Array.from({ length: 1200 }, (_, at) => ({
    ...order,
    id: `r${at}`,
    qty: at + 1,
    price: `9.0${at % 7}`,
  }));
  return [...resting, { type: 'symbol', symbol: 'ABC', status: 'halted', shortSaleTest: true }, ...flow];
}

function expectEnginesBook(book: FeedListener, engine) {
  for (const symbol of SYMBOLS) {
    expect(book.depth(symbol)).toEqual(engine.depth(symbol));
    expect(book.rli.get(symbol) ?? 'none').toBe(engine.book(symbol).rli);
  }
  const queue = [...book.orders.values()].filter(({ price }) => price === 90_300);
  const ranked = engine.book('XYZ').bids.filter(({ displayedPrice }) => displayedPrice === 90_300);
  expect(queue.map(({ qty }) => qty)).toEqual(ranked.map(({ displayedQty }) => displayedQty));
  expect(Object.fromEntries(book.statuses)).toEqual({ XYZ: 'T', LONGNAME: 'T', ABC: 'H short' });
}

test('a listener that drops a tenth of the datagrams, and one that joins at noon, end with the engine’s book', async () => {
  const { live, resent, connectTo, startFeed, nextSequence, submit, setTime, context } = await startFeedServers();
  const [lossy, late] = [Object.assign(new Subscriber(), { next: 1 }), new Subscriber()];
  const losses = fc.sample(fc.nat(9), { seed: 7, numRuns: 5000, unbiased: true });
  let dropped = 0;
  for (const socket of [live, resent]) {
    socket.on('message', (datagram) => (losses.pop() === 0 ? dropped++ : lossy.take(datagram)));
  }
  const [gap, spin] = [connectTo('gap'), connectTo('spin')];
  expect(await Promise.all([gap.ask(login()), spin.ask(login())])).toMatchObject([{ status: 'A' }, { status: 'A' }]);
  await startFeed();
  const day = dayOf(11);
  async function trade(commands: number) {
    for (const turn = day.splice(0, commands); turn.length > 0; await new Promise(setImmediate)) {
      await submit(...turn.splice(0, 8));
    }
  }
  await trade(1800);

  setTime('2026-11-20T12:00:00-05:00');
  for (const socket of [live, resent]) socket.on('message', (datagram) => late.take(datagram));
  const noon = (await nextSequence()) - 1;
  while ((await spin.next('spin-available')).sequence < noon);
  // The book moves on before the request, and while the spin is read.
  await trade(300);
  const [{ response, orders }] = await Promise.all([late.spin(spin, noon), trade(day.length)]);
  expect(response).toMatchObject({ status: 'A', sequence: noon, orders });
  expect(orders).toBeGreaterThan(1200);

  const end = await nextSequence();
  const caughtUp = (subscriber: Subscriber) => async () => {
    expect((await subscriber.fillGaps(gap)).filter((status) => status !== 'A')).toEqual([]);
    return subscriber.next;
  };
  for (const subscriber of [lossy, late]) {
    await expect.poll(caughtUp(subscriber), PATIENTLY).toBe(end);
    expectEnginesBook(subscriber.book, context.venue.engine);
  }
  expect(dropped).toBeGreaterThan(20);
  expect([...late.book.orders]).toMatchObject(
    [...lossy.book.orders].map(([id, { qty, price }]) => [id, { qty, price }]),
  );

  // Any moment's image is the book of that moment, however long it is held.
  const image = new BookImage(1);
  const reference = new FeedListener();
  const contents = ({ orders, rli, statuses }) => [
    [...orders].map(([id, o]) => `${id} ${o.qty} ${o.price}`),
    new Map(rli),
    new Map(statuses),
  ];
  const held = [];
  for (const [at, message] of [...lossy.book.messages, { type: 'unit-clear' }].entries()) {
    for (const book of [image, reference]) book.apply(message);
    if (at % 97 === 0) held.push({ snapshot: image.snapshot(), expected: contents(reference) });
    while (held.length > (at < lossy.book.messages.length ? 3 : 0)) {
      const { snapshot, expected } = held.shift();
      const spun = new FeedListener();
      for (const each of [...snapshot.pages()].flat()) spun.apply(each);
      expect(contents(spun)).toEqual(expected);
      snapshot.release();
    }
  }
});

test('each refusal has Cboe’s letter', async () => {
  const { connectTo, startFeed, admin, setTime, submit } = await startFeedServers();
  const statusOf = async (client, request, type?) => (await client.ask(request, type))?.status;
  const [gap, spin] = [connectTo('gap'), connectTo('spin')];
  expect(await statusOf(connectTo('gap'), gapRequest(1, 1))).toBeUndefined();
  expect(await statusOf(connectTo('gap'), login('0001', 'FIRM', 'wrong'))).toBe('N');
  expect(await statusOf(connectTo('gap'), login('0002'))).toBe('S');
  expect(await statusOf(gap, login())).toBe('A');
  expect(await statusOf(connectTo('gap'), login())).toBe('B');

  expect(await statusOf(gap, gapRequest(1, 1))).toBe('U');
  await startFeed();
  const refused = { I: gapRequest(1, 1, 2), C: gapRequest(1, 101), O: gapRequest(1, 100) };
  for (const [status, request] of Object.entries(refused)) expect(await statusOf(gap, request)).toBe(status);
  for (let request = 0; request < 320; request++) expect(await statusOf(gap, gapRequest(1, 2))).toBe('A');
  expect(await statusOf(gap, gapRequest(1, 2))).toBe('S');
  setTime('2026-11-20T10:00:01-05:00');
  expect(await gap.ask(gapRequest(2, 1))).toEqual({
    type: 'gap-response',
    unit: 1,
    sequence: 2,
    count: 1,
    status: 'A',
  });

  const { sequence } = await spin.ask(login(), 'spin-available');
  expect(await statusOf(spin, spinRequest(sequence + 1), 'spin-response')).toBe('O');
  expect(await statusOf(spin, Buffer.concat([spinRequest(sequence), spinRequest(sequence)]), 'spin-response')).toBe(
    'A',
  );
  expect(await spin.next('spin-response')).toMatchObject({ status: 'S' });
  setTime('2026-11-23T10:00:00-05:00');
  await submit({ type: 'symbol', symbol: 'A' }, { type: 'symbol', symbol: 'B' });
  expect(await statusOf(spin, spinRequest(sequence), 'spin-response')).toBe('O');

  await admin('gateways.removeFeedLogin', { username: 'FIRM', subId: '0001' });
  expect([await gap.next(), await spin.next('login')]).toEqual([undefined, undefined]);
});

test('the answers have the bytes of Cboe’s tables', () => {
  const hex = (message) => encodeRecovery([message]).toString('hex');
  expect(hex({ type: 'login-response', status: 'A' })).toBe('0b00010000000000030241');
  expect(hex({ type: 'gap-response', unit: 1, sequence: 4155, count: 50, status: 'A' }).slice(16)).toBe(
    '0a04013b100000320041',
  );
  expect(hex({ type: 'spin-available', sequence: 4155 }).slice(16)).toBe('06803b100000');
  expect(hex({ type: 'spin-response', sequence: 4155, orders: 66, status: 'A' }).slice(16)).toBe(
    '0b823b1000004200000041',
  );
  expect(hex({ type: 'spin-finished', sequence: 4155 }).slice(16)).toBe('06833b100000');
});

test('the gap server keeps only its latest messages', () => {
  const recent = new RecentMessages(10, 3);
  const messages = [2, 43, 3, 4].map((length) => Buffer.alloc(length, length));
  recent.add(messages);
  expect([recent.read(10, 1), recent.read(11, 3), recent.read(12, 3)]).toEqual([
    undefined,
    messages.slice(1),
    undefined,
  ]);
});

test('damaged requests are framed or refused, and the servers go on', async () => {
  const damaged = fc
    .tuple(
      fc.constantFrom(login(), gapRequest(1, 2), spinRequest(3)),
      fc.array(fc.tuple(fc.nat(29), fc.nat(255)), { maxLength: 3 }),
    )
    .map(([good, edits]) =>
      Buffer.from(edits.reduce((bytes, [at, byte]) => bytes.with(at % bytes.length, byte), [...good])),
    );
  const requests = fc.sample(damaged, { seed: 14, numRuns: 5000 });
  const kindsOf = (bytes) =>
    new Framer(cutRecovery)
      .push(bytes)
      .map(({ kind }) => kind)
      .join();
  expect([...new Set(requests.map(kindsOf))]).toEqual(expect.arrayContaining(['', 'message', 'broken']));

  const { connectTo, startFeed, admin } = await startFeedServers();
  await startFeed();
  const framed = Buffer.concat(requests.filter((bytes) => kindsOf(bytes) === 'message' && bytes[0] === bytes.length));
  for (const server of ['gap', 'spin']) {
    const client = connectTo(server);
    await client.ask(login());
    client.socket.write(framed);
    const [last, type] =
      server === 'gap' ? [gapRequest(0x7654321, 1), 'gap-response'] : [spinRequest(0x7654321), 'spin-response'];
    for (let answer = await client.ask(last, type); answer.sequence !== 0x7654321; ) answer = await client.next(type);
    expect(await client.ask(Buffer.of(3, 0, 0), 'login')).toBeUndefined();
    expect((await admin('gateways.overview')).feedServers[server].fault).toMatch(/cannot be 3 bytes/);
    expect(await connectTo(server).ask(login())).toMatchObject({ status: 'A' });
  }
});
