import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openFiles } from '../../app/formats/open.ts';
import { summarize } from '../../app/replay/summary.ts';
import { formatPrice, parsePrice } from '../../engine/index.ts';
import { runCli } from '../support/cli.ts';
import { hasSharedData, sharedData } from '../support/shared-data.ts';
import { play } from './files.ts';

const summaryOf = async (path: string) => summarize(await openFiles([path]), 'byx-2025');
const filesIn = (folder: string) =>
  readdirSync(sharedData(folder))
    .filter((name) => name !== 'LICENSE')
    .map((name) => sharedData(folder, name));
const booksOf = (path: string, symbol: string, depth: number) =>
  runCli('book', path, '--symbol', symbol, '--depth', `${depth}`, '--each', '--format', 'jsonl')
    .stdout.trim()
    .split('\n')
    .map((line) => JSON.parse(line));

function rowsOf(path: string, delimiter = ',') {
  const [names, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(delimiter));
  return rows.map((cells) => Object.fromEntries(names.map((name, at) => [name, cells[at]])));
}

describe.skipIf(!hasSharedData)('public data', { timeout: 60_000 }, () => {
  test('every published ten-level ARL book is rebuilt', () => {
    const mbo = sharedData('databento', 'mbo.csv');
    const books = booksOf(mbo, 'ARL', 10);
    const rebuilt = new Map(rowsOf(mbo).map(({ sequence }, at) => [sequence, books[at]]));
    const published = new Map(rowsOf(sharedData('databento', 'mbp-first-2000.csv')).map((row) => [row.sequence, row]));
    expect(books.at(-1).seq).toBe(5_886);
    expect(published.size).toBeGreaterThan(1_500);
    for (const [sequence, row] of published) {
      const side = (name: string) =>
        [...'0123456789']
          .filter((level) => row[`${name}_px_0${level}`])
          .map((level) => ({
            price: formatPrice(parsePrice(row[`${name}_px_0${level}`])),
            qty: Number(row[`${name}_sz_0${level}`]),
          }));
      const { bids, asks } = rebuilt.get(sequence);
      expect({ sequence, bids, asks }).toEqual({ sequence, bids: side('bid'), asks: side('ask') });
    }
  });

  test('ASCII PITCH has its volume and open orders', async () => {
    const summary = await summaryOf(sharedData('pitch-ascii', 'pitch_example_data'));
    expect(summary).toMatchObject({ volume: 11_440, openOrders: 784, records: 20_000, gaps: 0 });
    expect(summary.symbols.slice(0, 3).map(({ symbol, volume }) => `${symbol} ${volume}`)).toEqual([
      'OIH 5000',
      'SPY 2000',
      'DRYS 1209',
    ]);
  });

  test("LOBSTER has its volume, and the book file's quote after every message", async () => {
    const [messages, book] = filesIn('lobster');
    expect(await summaryOf(messages)).toMatchObject({
      records: 57_515,
      symbols: [{ symbol: 'AMZN', volume: 810_755 }],
    });
    const quotes = booksOf(messages, 'AMZN', 1).map(({ bids: [bid], asks: [ask] }) =>
      [parsePrice(ask.price), ask.qty, parsePrice(bid.price), bid.qty].join(),
    );
    expect(quotes.join('\n')).toBe(
      rowsOf(book)
        .map((row) => Object.values(row).join())
        .join('\n'),
    );
  });

  test("TAQ's NBBO is the best across venues after every row", () => {
    const [path] = filesIn('taq');
    const venues = new Map();
    const expected = rowsOf(path, '|').map((row) => {
      venues.set(row.Exchange, row);
      const prices = (key: string) =>
        [...venues.values()]
          .map((each) => Number(each[key]))
          .filter(Boolean)
          .sort((a, b) => a - b);
      return [prices('Bid_Price').at(-1)?.toFixed(4), prices('Offer_Price')[0]?.toFixed(4)];
    });
    expect(booksOf(path, 'Z', 1).map(({ bids, asks }) => [bids[0]?.price, asks[0]?.price])).toEqual(expected);
  });

  test("TAQ's trades have their volume and range", async () => {
    const { symbols } = await summaryOf(filesIn('taq-trades')[0]);
    expect(symbols).toMatchObject([{ symbol: 'A', volume: 21_187, trades: 100, low: '65.7500', high: '66.0300' }]);
  });

  test('DBN reads as its CSV does', async () => {
    const dbn = (schema: string) => sharedData('dbn', `XNAS.ITCH__test_data.${schema}.dbn.zst`);
    for (const path of filesIn('dbn').filter((each) => /\.dbn/.test(each))) {
      const read = async (file: string) => (await play([file])).records.map(({ time, change }) => ({ time, change }));
      expect(await read(path)).toHaveLength(4);
      expect(await read(path)).toEqual(await read(path.replace(/\.dbn.*/, '.expected.csv')));
    }
    for (const schema of ['trades', 'tbbo'])
      expect(await summaryOf(dbn(schema))).toMatchObject({ volume: 42, trades: 4 });
    const { bids, asks } = (await play([dbn('mbo')])).player.depth('NVDA');
    expect([...bids, ...asks].map(({ price, qty }) => `${formatPrice(price)} x ${qty}`)).toEqual([
      '512.0100 x 1',
      '510.0100 x 1',
      '502.0000 x 2',
      '539.0000 x 17',
    ]);
  });

  test('the BYX captures are read whole', async () => {
    const [adds, modify, mixed] = await Promise.all(filesIn('pitch-byx-pcap').map((path) => play([path])));
    expect(new Set(adds.records.map(({ change }) => change.type))).toEqual(new Set(['none', 'add']));
    expect(modify.records).toMatchObject([{ change: { type: 'modify' } }]);
    expect(mixed.player.depth('YANG').bids).toEqual([{ price: 113_300, qty: 8_200 }]);
  });

  test('message stores with no line ends have their messages and shares', async () => {
    const [older, newer] = await Promise.all(filesIn('fix-no-newlines').map(summaryOf));
    expect([older, newer]).toMatchObject([{ messages: 16, volume: 20_000 }, { messages: 13_888 }]);
  });

  test("every message of other venues' FIX logs is found", async () => {
    for (const path of filesIn('fix42-logs')) {
      const stated = /ExpectedMessageCount=(\d+)/.exec(readFileSync(path, 'latin1'))[1];
      expect([path, (await summaryOf(path)).messages]).toEqual([path, Number(stated)]);
    }
  });
});
