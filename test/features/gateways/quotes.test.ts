import { afterEach, expect, test, vi } from 'vitest';
import { Peer } from './peer.ts';
import { PATIENTLY, startVenue } from './venue.ts';

afterEach(() => void vi.useRealTimers());

const quote = (bid: string) => JSON.stringify({ type: 'quote', symbol: 'XYZ', bid, ask: '10.05' });

async function startQuotes() {
  const venue = await startVenue();
  await venue.admin('gateways.setQuotes', { enabled: true, staleSeconds: 5 });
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
  return { ...venue, status, send, bid: () => venue.context.venue.engine.book('XYZ').away.bid };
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

test('every screen is warned while no quote arrives', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  const { send, context } = await startQuotes();
  await send(quote('10.01'));
  expect(context.banners.list()).toEqual([]);
  vi.advanceTimersByTime(5000);
  await expect
    .poll(() => context.banners.list(), PATIENTLY)
    .toMatchObject([{ text: expect.stringMatching(/stale.*since 10:00:00/) }]);
  await send(quote('10.01'));
  expect(context.banners.list()).toEqual([]);
});
