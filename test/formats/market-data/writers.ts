// Writes quotes as each vendor and feed does. Prices are in $0.0001, sizes in shares and times in nanoseconds.
import { formatTime, parseTime } from '../../../app/runtime/time/instant.ts';
import { formatPrice } from '../../../engine/index.ts';
import { lines } from '../files.ts';

export const at = (clock: string, day = '2026-03-20') => parseTime(`${day}T${clock}-04:00`);
export const quote = (more = {}) => ({
  time: at('10:30:00'),
  symbol: 'ABC',
  venue: 'N',
  bid: 100_000,
  bidSize: 100,
  ask: 100_500,
  askSize: 100,
  condition: 'R',
  retail: ' ',
  ...more,
});

/** Fields in order: text with its width, a whole number with its width, or bytes. */
function packed(isLittle: boolean, fields) {
  return Buffer.concat(
    fields.map((field) => {
      if (field instanceof Uint8Array) return field;
      const [value, width, pad = ' '] = typeof field === 'string' ? [field, field.length] : field;
      if (typeof value === 'string') return Buffer.from(value.padEnd(width, pad), 'latin1');
      const bytes = Buffer.from(
        BigInt(value)
          .toString(16)
          .padStart(2 * width, '0'),
        'hex',
      );
      return isLittle ? bytes.reverse() : bytes;
    }),
  );
}
export const big = (...fields) => packed(false, fields);
export const little = (...fields) => packed(true, fields);

const clockOf = (time: bigint) => formatTime(time).slice(11, -6).padEnd(18, '0');
const dollars = (price: number) => (price ? formatPrice(price) : '0');

export const taqQuotes = (quotes) =>
  lines(
    'Time|Exchange|Symbol|Bid_Price|Bid_Size|Offer_Price|Offer_Size|Quote_Condition|Quote_Cancel_Correction|Source_Of_Quote|Retail_Interest_Indicator|LULD_BBO_Indicator|Security_Status_Indicator',
    ...quotes.map((q) =>
      [
        clockOf(q.time).replace(/\D/g, ''),
        q.venue,
        q.symbol,
        dollars(q.bid),
        q.bidSize,
        dollars(q.ask),
        q.askSize,
        q.condition,
        q.cancel,
        q.source ?? 'C',
        q.retail,
        q.band,
        q.status,
      ].join('|'),
    ),
  );

export const taqNbbo = (quotes) =>
  lines(
    'Time|Exchange|Symbol|Bid_Price|Bid_Size|Offer_Price|Offer_Size|Quote_Condition|Best Bid Quote Condition|Best_Bid_Price|Best_Bid_Size|Best_Offer_Quote_Condition|Best_Offer_Price|Best_Offer_Size',
    ...quotes.map((q) =>
      [
        clockOf(q.time).replace(/\D/g, ''),
        'P',
        q.symbol,
        '1|100|99|100|L',
        q.condition,
        dollars(q.bid),
        q.bidSize,
        q.condition,
        dollars(q.ask),
        q.askSize,
      ].join('|'),
    ),
  );

export const wrdsQuotes = (quotes) =>
  lines(
    'DATE,TIME_M,EX,BID,BIDSIZ,ASK,ASKSIZ,QU_COND,SYM_ROOT,SYM_SUFFIX,TIME_M_NANO',
    ...quotes.map((q) => {
      const [root, suffix] = q.symbol.split(' ');
      const clock = clockOf(q.time);
      return [
        formatTime(q.time).slice(0, 10),
        clock.slice(0, 15),
        q.venue,
        dollars(q.bid),
        q.bidSize,
        dollars(q.ask),
        q.askSize,
        q.condition,
        root,
        suffix,
        clock.slice(15),
      ].join();
    }),
  );

export const polygonQuotes = (quotes) =>
  lines(
    'ticker,ask_exchange,ask_price,ask_size,bid_exchange,bid_price,bid_size,conditions,indicators,participant_timestamp,sequence_number,sip_timestamp,tape,trf_timestamp',
    ...quotes.map((q) =>
      [
        q.symbol,
        8,
        dollars(q.ask),
        q.askSize,
        11,
        dollars(q.bid),
        q.bidSize,
        `"${q.codes ?? '1,81'}"`,
        '',
        1,
        1,
        q.time,
        1,
        0,
      ].join(),
    ),
  );

export const quoteList = (quotes) =>
  lines(
    'time,symbol,exchange,condition,bid,ask',
    ...quotes.map((q) =>
      [
        formatTime(q.time),
        q.symbol,
        q.venue,
        q.condition,
        dollars(q.bidSize && q.bid),
        dollars(q.askSize && q.ask),
      ].join(),
    ),
  );

const NO_PRICE = 2n ** 63n - 1n;
const nanodollars = (price?: number) => (price ? BigInt(price) * 100_000n : NO_PRICE);
const publisherOf = ({ venue }) => venue.charCodeAt(0);

function databentoFields(q, isPretty: boolean) {
  const time = isPretty
    ? `${new Date(Number(q.time / 1_000_000n)).toISOString().slice(0, 19)}.${String(q.time).slice(-9)}Z`
    : `${q.time}`;
  const price = (units?: number) =>
    isPretty ? (units ? `${formatPrice(units)}00000` : null) : `${nanodollars(units)}`;
  return {
    ts_recv: time,
    hd: { ts_event: time, rtype: 1, publisher_id: publisherOf(q), instrument_id: 7 },
    action: q.action ?? 'A',
    side: 'B',
    price: price(q.price ?? q.bid),
    size: q.size ?? 100,
    flags: 128,
    levels: [{ bid_px: price(q.bid), ask_px: price(q.ask), bid_sz: q.bidSize, ask_sz: q.askSize }],
    symbol: q.symbol,
  };
}

export const databentoJson = (quotes, isPretty = false) =>
  lines(...quotes.map((q) => JSON.stringify(databentoFields(q, isPretty))));

export const databentoCsv = (quotes, isPretty = false) =>
  lines(
    'ts_recv,ts_event,rtype,publisher_id,instrument_id,action,side,price,size,flags,bid_px_00,ask_px_00,bid_sz_00,ask_sz_00,symbol',
    ...quotes.map((q) => {
      const flat = (value) => (value instanceof Object ? Object.values(value).flatMap(flat) : [value]);
      return flat(databentoFields(q, isPretty)).join();
    }),
  );

export function dbnRecord(rtype: number, q, instrument: number, ...fields) {
  const body = little(...fields);
  return little([4 + body.length / 4, 1], [rtype, 1], [publisherOf(q), 2], [instrument, 4], [q.time, 8], body);
}

/** Any of the records that have a price, a size and then `levels` levels. */
export const dbnQuote = (q, instrument = 0, rtype = 1, levels = 1) =>
  dbnRecord(
    rtype,
    q,
    instrument,
    [nanodollars(q.price ?? q.bid), 8],
    [q.size ?? 100, 4],
    q.action ?? 'A',
    'B',
    [128, 2],
    [q.received ?? q.time, 8],
    [0, 8],
    ...Array.from({ length: levels }, (_, level) =>
      little(
        [nanodollars(level ? 0 : q.bid), 8],
        [nanodollars(level ? 0 : q.ask), 8],
        [q.bidSize, 4],
        [q.askSize, 4],
        [0, 8],
      ),
    ),
  );

/** `mappings` are a symbol, its instrument, and the days for which that holds. */
export function dbn(version: number, mappings, records: Buffer[]) {
  const width = version === 1 ? 22 : 71;
  const fixed = little(
    ['XNAS.ITCH', 16, '\0'],
    [1, 2],
    [0, version === 1 ? 32 : 24],
    [1, 1],
    [0, 1],
    [0, 1],
    [version === 1 ? 0 : width, 2],
  );
  const metadata = little(
    fixed,
    Buffer.alloc(100 - fixed.length + 16),
    [mappings.length, 4],
    ...mappings.map(([symbol, id, from = 20260320, to = 20260321]) =>
      little([symbol, width, '\0'], [1, 4], [from, 4], [to, 4], [`${id}`, width, '\0']),
    ),
  );
  return little('DBN', [version, 1], [metadata.length, 4], metadata, ...records);
}

export function dbnQuotes(quotes, version = 3) {
  const symbols = [...new Set(quotes.map(({ symbol }) => symbol))];
  const mappings = symbols.map((symbol, id) => [symbol, id]);
  return dbn(
    version,
    mappings,
    quotes.map((q) => dbnQuote(q, symbols.indexOf(q.symbol))),
  );
}

const longSides = (q) => big([q.bid * 100, 8], [q.bidSize, 4], [q.ask * 100, 8], [q.askSize, 4]);
const shortSides = (q) => big([q.bid / 100, 2], [q.bidSize, 2], [q.ask / 100, 2], [q.askSize, 2]);

export function cqsMessage(code: string, venue: string, ...fields) {
  const body = big(...fields);
  return big([26 + body.length, 2], code, venue, Buffer.alloc(21), body);
}

/** `nbbo` is the National BBO Indicator and any appendages. */
export const cqsLong = (q, ...nbbo) =>
  cqsMessage(
    'QL',
    q.venue,
    [q.symbol, 11],
    '0',
    q.condition,
    q.status ?? ' ',
    longSides(q),
    q.retail,
    ['', 7],
    [0, 8],
    ' N0 ',
    q.band ?? ' ',
    ' ',
    ...(nbbo.length ? nbbo : ['A']),
  );
export const cqsShort = (q, ...nbbo) =>
  cqsMessage('QQ', q.venue, [q.symbol, 5], shortSides(q), 'N', ...(nbbo.length ? nbbo : ['A']));

export function cqsBlock(sequence: number, time: bigint, ...messages: Buffer[]) {
  const body = big(...messages, Buffer.alloc(big(...messages).length % 2));
  const header = big(
    [0, 1],
    [20 + body.length, 2],
    'QO',
    [sequence, 4],
    [messages.length, 1],
    [time / 10n ** 9n, 4],
    [time % 10n ** 9n, 4],
  );
  return big(header, [[...header, ...body].reduce((sum, byte) => sum + byte) & 0xffff, 2], body);
}

export const uqdfMessage = (code: string, q, ...fields) =>
  big('1', code, q.venue, ' ', [q.time, 8], Buffer.alloc(16), ...fields);
export const uqdfLong = (q, code = 'QF') =>
  uqdfMessage(
    code,
    q,
    [0, 8],
    [q.symbol, 11],
    longSides(q),
    q.condition,
    ' ',
    q.band ?? ' ',
    q.retail,
    '0  ',
    code === 'QD' ? '00\0\0' : '',
  );
export const uqdfShort = (q, code = 'QE', indicator = '0', ...appendage) =>
  uqdfMessage(
    code,
    q,
    [q.symbol, 5],
    shortSides(q),
    q.condition,
    '  ',
    q.retail,
    indicator,
    ' ',
    code === 'QC' ? '00\0\0' : '',
    ...appendage,
  );

export const mold = (sequence: number, ...messages: Buffer[]) =>
  big(
    ['20260320', 10],
    [sequence, 8],
    [messages.length, 2],
    ...messages.map((message) => big([message.length, 2], message)),
  );

/** Each packet is its capture's time, the last number of the address that it went to, and its UDP payload. */
export const pcap = (packets) =>
  little(
    [0xa1b23c4d, 4],
    [2, 2],
    [4, 2],
    [0, 8],
    [65_535, 4],
    [101, 4],
    ...packets.map(([time, address, payload]) => {
      const frame = big(
        [0x45, 1],
        [0, 8],
        [17, 1],
        [0, 6],
        [0xe0000000 + address, 4],
        [0, 2],
        [9_000, 2],
        [8 + payload.length, 2],
        [0, 2],
        payload,
      );
      return little([time / 10n ** 9n, 4], [time % 10n ** 9n, 4], [frame.length, 4], [frame.length, 4], frame);
    }),
  );
