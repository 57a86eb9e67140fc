import { gzipSync, zstdCompressSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { audit } from '../../../app/features/investigation/audit/audit.ts';
import { openScratchDb } from '../../../app/features/investigation/input/scratch-db.ts';
import { openFiles } from '../../../app/formats/open.ts';
import { commandLine, eventLine } from '../../../app/formats/session/write.ts';
import { filesSource } from '../../../app/replay/files-source.ts';
import { formatTime } from '../../../app/runtime/time/instant.ts';
import { Engine, formatPrice, RULEBOOKS } from '../../../engine/index.ts';
import { lines, play } from '../files.ts';
import { named } from './read.ts';
import * as write from './writers.ts';

// One day, with its quotes written in every shape in which they are sold. Each must give the day's own trades.

const SPELLINGS = {
  cms: { 'BRK.B': 'BRK B', 'BC-C': 'BC PRC' },
  cqs: { 'BRK.B': 'BRK/B', 'BC-C': 'BCpC' },
};
const SYMBOLS = ['ABC', 'BRK.B', 'BC-C', 'BCPC'];
const VENUES = ['N', 'P', 'Z'];

function simulate(seed: number) {
  const dice = fc.sample(fc.noBias(fc.nat(9_999)), { seed, numRuns: 3_000 });
  const roll = (sides: number) => dice.pop() % sides;
  const engine = new Engine(RULEBOOKS['byx-2025']);
  const day = { quotes: [], nbbos: [], orders: [], trades: [] };
  const enter = (command) => {
    const events = engine.apply(command);
    day.trades.push(...events.filter(({ type }) => type === 'trade').map(({ qty, price }) => [qty, price]));
    if (command.type === 'quote') return;
    const recorded = events
      .filter(({ type }) => type !== 'rli')
      .map((event) => eventLine({ ...event, seq: undefined }));
    day.orders.push(commandLine(command), ...recorded);
  };
  enter({ type: 'rmo', time: '2026-03-20T10:29:59-04:00', member: 'RETL', status: 'approved' });
  const standing = new Map();
  for (let step = 0; step < 200; step++) {
    const time = write.at('10:30:00') + BigInt(step) * 100_000_007n;
    const symbol = SYMBOLS[roll(4)];
    const middle = 100_000 * (1 + SYMBOLS.indexOf(symbol));
    const condition = roll(6) === 0 ? 'N' : 'R';
    const away = () => (condition === 'N' ? 100 : 200 + 100 * roll(5));
    const quote = write.quote({
      time,
      symbol,
      venue: VENUES[roll(3)],
      bid: middle - away(),
      ask: middle + away(),
      condition,
    });
    day.quotes.push(quote);
    standing.set(symbol + quote.venue, quote);
    const firm = VENUES.map((venue) => standing.get(symbol + venue)).filter((each) => each?.condition === 'R');
    const [bid, ask] = firm.length
      ? [Math.max(...firm.map((q) => q.bid)), Math.min(...firm.map((q) => q.ask))]
      : [0, 0];
    day.nbbos.push(write.quote({ time, symbol, bid, ask }));
    enter({ type: 'quote', symbol, ...(bid && { bid: formatPrice(bid), ask: formatPrice(ask) }) });
    if (!bid) continue;
    // The RPI Order is pegged, so the price of each fill shows what the NBBO was.
    const [side, other] = roll(2) ? ['buy', 'sell'] : ['sell', 'buy'];
    const order = { type: 'order', time: formatTime(time + 1_000n), symbol, qty: 100 + roll(100) };
    const price = formatPrice(middle);
    enter({ ...order, id: `m${step}`, member: 'MAKR', side, rpi: true, peg: 'primary', offset: '0.001', price });
    enter({ ...order, id: `r${step}`, member: 'RETL', side: other, retail: 1 });
  }
  return { ...day, roll };
}

const spelled = (quotes, names) => quotes.map((q) => ({ ...q, symbol: names[q.symbol] ?? q.symbol }));
const bySymbol = (quotes) => quotes.toSorted((a, b) => a.symbol.localeCompare(b.symbol));
const split = (quotes, key: string, name: string, writer) =>
  Object.fromEntries(
    [...Map.groupBy(quotes, (q) => q[key]).values()].map((each, part) => [`${part}${name}`, writer(each)]),
  );
/** A venue's own feed has no conditions. What is not protected there is an odd lot, or is not there at all. */
const direct = (quotes) =>
  quotes.map((q) => (q.condition === 'R' ? q : { ...q, bid: 0, ask: 0, bidSize: 0, askSize: 0, price: 1 }));

/** Two channels, each on an A and a B feed that lose different packets. B is late. */
function feeds({ quotes, roll }, packet) {
  const sequences = [0, 0];
  const [a, b] = [[], []];
  for (const q of spelled(quotes, SPELLINGS.cqs)) {
    const channel = Number(q.symbol < 'BR');
    const payload = packet(++sequences[channel] + 500, q);
    const lost = roll(5);
    if (lost !== 0) a.push([q.time + 100n, channel, payload]);
    if (lost !== 1) b.push([q.time + 900_000_000n, 10 + channel, payload]);
  }
  return [a, b];
}
const inOneFile = (packets) => write.pcap(packets.flat().sort((x, y) => Number(x[0] - y[0])));
const cqs = (sequence, q) =>
  write.cqsBlock(sequence, q.time, q.condition === 'R' ? write.cqsShort(q) : write.cqsLong(q));

const SHAPES = {
  'TAQ quotes, a gzipped file a symbol': ({ quotes }) =>
    split(spelled(quotes, SPELLINGS.cms), 'symbol', '_20260320.gz', (each) => gzipSync(write.taqQuotes(each))),
  'TAQ NBBO in symbol order, zipped': ({ nbbos }) => ({
    'nbbo.zip': zipSync({ NBBO_20260320: Buffer.from(write.taqNbbo(bySymbol(spelled(nbbos, SPELLINGS.cms)))) }),
  }),
  'WRDS in symbol order': ({ quotes }) => ({ wrds: write.wrdsQuotes(bySymbol(spelled(quotes, SPELLINGS.cms))) }),
  'Polygon in symbol order': ({ nbbos }) => ({
    polygon: gzipSync(write.polygonQuotes(bySymbol(spelled(nbbos, SPELLINGS.cqs)))),
  }),
  'a list by venue in symbol order': ({ quotes }) => ({ list: write.quoteList(bySymbol(quotes)) }),
  'Databento CSV, raw, a file a publisher': ({ quotes }) => split(direct(quotes), 'venue', '.csv', write.databentoCsv),
  'Databento CSV, pretty, in symbol order': ({ quotes }) => ({
    csv: write.databentoCsv(bySymbol(direct(quotes)), true),
  }),
  'Databento JSON, raw and pretty': ({ quotes }) =>
    split(direct(quotes), 'venue', '.json', (each) => write.databentoJson(bySymbol(each), each[0].venue === 'N')),
  'DBN, a version a publisher': ({ quotes }) =>
    split(direct(quotes), 'venue', '.dbn.zst', (each) =>
      zstdCompressSync(write.dbnQuotes(bySymbol(each), 1 + VENUES.indexOf(each[0].venue))),
    ),
  'CQS, A and B in one capture': (day) => ({ cqs: inOneFile(feeds(day, cqs)) }),
  'UQDF, A and B in two': (day) => {
    const [a, b] = feeds(day, (sequence, q) => write.mold(sequence, write.uqdfLong(q))).map(write.pcap);
    return { a, b };
  },
};

async function findingsOf(files) {
  const { findings } = await audit(filesSource(await openFiles(named(files)), 'byx-2025'), openScratchDb(''));
  return [...findings.all()];
}

test.each(Object.entries(SHAPES).flatMap(([name, shape]) => [1, 2].map((seed) => [name, seed, shape])))(
  '%s (seed %i)',
  async (_, seed, shape) => {
    const day = simulate(seed);
    const quotes = Object.entries(shape(day));
    const filesWith = (orders) =>
      Object.fromEntries(
        fc.sample(fc.shuffledSubarray([...quotes, ['orders', lines(...orders)]], { minLength: quotes.length + 1 }), {
          seed,
          numRuns: 1,
        })[0],
      );
    const { trades, gaps } = await play(filesWith(day.orders));
    expect(day.trades.length).toBeGreaterThan(150);
    expect([trades, gaps]).toEqual([day.trades, []]);
    expect(await findingsOf(filesWith(day.orders))).toEqual([]);

    const fills = day.orders.flatMap((line, at) => (JSON.parse(line).type === 'trade' ? at : []));
    const at = fills[day.roll(fills.length)];
    const fill = JSON.parse(day.orders[at]);
    const wrong = JSON.stringify({ ...fill, price: (Number(fill.price) + 0.001).toFixed(4) });
    const [first] = await findingsOf(filesWith(day.orders.with(at, wrong)));
    expect(first).toMatchObject({ symbol: fill.symbol, line: expect.closeTo(at, -1) });
  },
);
