import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { Peer } from './peer.ts';
import { PATIENTLY, startVenue } from './venue.ts';

afterEach(() => void vi.useRealTimers());

const quote = (bid: string) => JSON.stringify({ type: 'quote', symbol: 'XYZ', bid, ask: '10.05' });

async function startQuotes(settings = {}) {
  const venue = await startVenue();
  await venue.admin('gateways.setQuotes', { enabled: true, staleSeconds: 5, ...settings });
  const status = async () => (await venue.admin('gateways.overview')).quotes;
  const { tcpPort } = await status();
  /** Sends the text, hangs up, and gives the errors that came back. */
  async function send(text: string) {
    const peer = new Peer(tcpPort, (bytes) => bytes.indexOf('\n') + 1);
    const errors = [];
    peer.socket.end(text);
    for (let line = await peer.read(); line; line = await peer.read()) errors.push(JSON.parse(String(line)).error);
    return errors;
  }
  /** `say` waits for the answer to a bad line, which shows that the one before it was taken. */
  function connect() {
    const peer = new Peer(tcpPort, (bytes) => bytes.indexOf('\n') + 1);
    onTestFinished(() => void peer.socket.destroy());
    return { socket: peer.socket, say: (line: string) => peer.socket.write(`${line}\nbad\n`) && peer.read() };
  }
  return { ...venue, status, send, connect, bid: () => venue.context.venue.engine.book('XYZ').away.bid };
}

test('takes quote lines, whatever ends them, and answers only the lines that it refuses', async () => {
  const { send, status, bid } = await startQuotes();
  const lines = [
    `\ufeff${quote('10.01')}\r`,
    '',
    'nonsense',
    '{"type":"close"}',
    quote('-1'),
    '{"type":"quote","symbol":"xyz","bid":10.02,"ask":null}',
  ];
  expect(await send(lines.join('\n'))).toEqual([
    'The line is not JSON.',
    expect.stringMatching(/not a quote/),
    expect.stringMatching(/bid/i),
  ]);
  expect(bid()).toBe(100_200);
  expect(await status()).toMatchObject({ state: 'live', taken: 2, refused: 3 });
});

test.each([
  ['a web page’s post', `POST / HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n`, /not a web server/],
  ['a line past the limit', `${'x'.repeat(20_000)}\n`, /longer than/],
])('%s ends the connection', async (_, opening, why) => {
  const { send, bid } = await startQuotes();
  expect(await send(`${opening}${quote('10.02')}\n`)).toEqual([expect.stringMatching(why)]);
  expect(bid()).toBe(100_000);
});

test('silence raises an alarm, and a quote in one symbol leaves the warning on the others', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  const { send, context } = await startQuotes();
  const banners = () => Object.fromEntries(context.banners.list().map(({ tone, text }) => [tone, text]));
  await send(`${quote('10.01')}\n${quote('10.01').replace('XYZ', 'ABC')}`);
  expect(banners()).toEqual({});
  vi.advanceTimersByTime(5000);
  await expect.poll(banners, PATIENTLY).toMatchObject({ danger: expect.stringMatching(/dead.*since 10:00:00/) });
  await send(quote('10.01'));
  await expect
    .poll(banners, PATIENTLY)
    .toEqual({ warning: expect.stringMatching(/stale in ABC\. Orders still match/) });
  expect(context.venue.engine.symbol('ABC').stale).toBe(false);
});

test('a source that falls silent takes only its own symbols with it, and a heartbeat keeps one alive', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  const { admin, connect, context } = await startQuotes();
  await admin('controls.change', { staleness: true });
  const stale = () => ['XYZ', 'ABC'].filter((symbol) => context.venue.engine.symbol(symbol).stale);
  const [quiet, silent] = [connect(), connect()];
  await quiet.say(quote('10.01'));
  await silent.say(quote('10.01').replace('XYZ', 'ABC'));
  vi.advanceTimersByTime(3000);
  await quiet.say('{"type":"heartbeat"}');
  vi.advanceTimersByTime(3000);
  await expect.poll(stale, PATIENTLY).toEqual(['ABC']);
  quiet.socket.destroy();
  await expect.poll(stale, PATIENTLY).toEqual(['XYZ', 'ABC']);
});

test("takes halts, bands and the short-sale test, but not the exchange's own settings or an unlisted symbol", async () => {
  const { send, admin, context } = await startQuotes();
  const line = (fields) => JSON.stringify({ type: 'symbol', symbol: 'XYZ', ...fields });
  expect(await send(line({ status: 'halted', lowerBand: 9.5, upperBand: '10.50', shortSaleTest: true }))).toEqual([]);
  await admin('controls.change', { listedOnly: true });
  expect(await send(`${line({ tick: '0.005' })}\n${line({ symbol: 'NOPE', status: 'halted' })}`)).toEqual([
    expect.stringMatching(/tick/),
    'NOPE is not on the symbol list.',
  ]);
  const settings = { status: 'halted', lowerBand: 95_000, upperBand: 105_000, shortSaleTest: true, tick: 100 };
  expect(context.venue.engine.symbol('XYZ')).toMatchObject(settings);
});

test('with a token, a connection that does not show it first is ended, and the token is kept nowhere', async () => {
  const token = 'a-token-for-this-test';
  const { send, bid, context, status } = await startQuotes({ token });
  const login = (given: string) => `${JSON.stringify({ type: 'login', token: given })}\n`;
  for (const opening of ['', login('wrong'), login('wrong') + login(token)]) {
    expect(await send(opening + quote('10.01'))).toEqual([expect.stringMatching(/needs a token/)]);
  }
  expect(bid()).toBe(100_000);
  expect(await send(login(token) + quote('10.02'))).toEqual([]);
  expect(bid()).toBe(100_200);
  const kept = [
    await status(),
    context.audit.about('gateway:quote-socket'),
    context.db.prepare('SELECT * FROM settings').all(),
  ];
  expect(JSON.stringify(kept)).not.toContain(token);
});

test("a line lifts the feed's own halt, and not the desk's", async () => {
  const { send, as, context } = await startQuotes();
  const line = (status: string) => JSON.stringify({ type: 'symbol', symbol: 'XYZ', status });
  expect(await send(`${line('halted')}\n${line('trading')}`)).toEqual([]);
  await as('desk')('market.halt', { symbol: 'XYZ', reason: 'A bad print' });
  expect(await send(`${line('halted')}\n${line('trading')}`)).toEqual([expect.stringMatching(/only the desk/)]);
  expect(context.venue.engine.symbol('XYZ').status).toBe('halted');
});
