import { zstdCompressSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { commandSchema } from '../../app/protocol/command-schema.ts';
import { encode } from '../../app/protocol/fix/message.ts';
import { encodeMessage, encodeUnit } from '../../app/protocol/pitch/codec.ts';
import { formatTime } from '../../app/runtime/time/instant.ts';
import { lines, play } from './files.ts';
import * as write from './market-data/writers.ts';
import { workbook } from './workbook.ts';

const fix = (body: string) =>
  encode(body.split('|').map((field) => [Number.parseInt(field, 10), field.split('=')[1]])).toString();
const unit = encodeUnit(1, 1, [
  encodeMessage({ type: 'time', seconds: 34_200 }),
  encodeMessage({ type: 'add', offset: 0, orderId: 1n, side: 'buy', qty: 1, symbol: 'A', price: 100 }),
]);
const frame = Buffer.concat([
  Buffer.from(`45${'00'.repeat(8)}11${'00'.repeat(15)}${(8 + unit.length).toString(16)}0000`, 'hex'),
  unit,
]);
const words = (...values: number[]) => Buffer.from(new Uint32Array(values).buffer);
const cell = (text: string) => `<c t="str"><v>${text}</v></c>`;

const QUOTES = [write.quote(), write.quote({ venue: 'Y', retail: 'A', action: 'T' })];
const { time } = QUOTES[0];
// With no checksum, so that damage reaches the messages.
const block = write
  .cqsBlock(1, time, write.cqsLong(QUOTES[0]), write.cqsShort(QUOTES[1], 'P', 'Z\0\x09\0\x01'))
  .fill(0, 18, 20);

const SAMPLES = {
  jsonl: lines(
    '{"type":"quote","time":"2026-03-20T10:00:00Z","symbol":"A","bid":"1.5"}',
    '{"type":"replace","id":"1","qty":5}',
  ),
  csv: lines('type;time;id;member;symbol;side;qty;price', 'order;20.03.2026 10:00;1;"M";A;buy;1.500;10,05'),
  xlsx: workbook(`<row>${cell('type')}${cell('id')}</row><row>${cell('cancel')}<c s="1"><v>7</v></c></row>`),
  fix: lines(
    fix('35=D|49=M|56=X|34=1|52=20260320-14:00:00|11=a|55=A|54=1|38=5|44=1|9416=P'),
    fix('35=8|49=X|56=M|34=1|11=a|17=1|150=2|55=A|54=1|32=5|31=1'),
  ),
  pitch: lines('34200000A00000000000AB000300ABC   0000100000Y', '34200002E00000000000A00010000000000000X'),
  pcap: Buffer.concat([words(0xa1b23c4d, 0, 0, 0, 0, 101, 1_774_013_400, 0, frame.length, 0), frame]),
  pcapng: Buffer.concat([
    words(0x0a0d0d0a, 12, 0x1a2b3c4d, 1, 20, 101, 0, 20, 6, 28 + frame.length, 0, 413_045, 0, frame.length, 0),
    frame,
  ]),
  databento: lines('ts_event,action,side,price,size,order_id,symbol', '1774015200000000001,A,B,5510000000,100,1,A'),
  lobster: lines('34200.5,1,11,100,100000,1', '34201,4,11,30,100000,1'),
  taq: lines('Time|Exchange|Symbol|Bid_Price|Bid_Size|Offer_Price|Offer_Size', '093000000|Y|A|10|1|10.06|2'),
  'TAQ with conditions': write.taqQuotes(QUOTES),
  'TAQ NBBO': write.taqNbbo(QUOTES),
  'TAQ trades': lines('Time|Symbol|Trade Volume|Trade Price|Trade Correction Indicator', '093000000|A|10|1.5|00'),
  wrds: write.wrdsQuotes(QUOTES),
  polygon: write.polygonQuotes(QUOTES),
  'list of quotes': write.quoteList(QUOTES),
  'Databento JSON': write.databentoJson(QUOTES),
  dbn: write.dbnQuotes(QUOTES, 1),
  cqs: write.pcap([[time, 1, block]]),
  uqdf: write.pcap([[time, 1, write.mold(1, write.uqdfLong(QUOTES[0]), write.uqdfShort(QUOTES[1]))]]),
  zip: zipSync({ a: Buffer.from(write.quoteList(QUOTES)) }),
  zstd: Buffer.concat([zstdCompressSync('{"type":"close"}\n'), zstdCompressSync('{"type":"close"}\n')]),
};

const edit = fc.tuple(
  fc.nat(),
  fc.nat(3),
  fc.oneof(fc.uint8Array({ maxLength: 2 }), fc.constantFrom(...'\n",;|-.09e{\x01', '9'.repeat(30)).map(Buffer.from)),
);

test.each(Object.entries(SAMPLES))('damaged %s is read or refused, and never crashes', async (_, sample) => {
  expect((await play({ file: sample })).records).not.toEqual([]);
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
    const file = edits.reduce((bytes, [place, cut, put]) => {
      const at = place % bytes.length;
      return Buffer.concat([bytes.subarray(0, at), put, bytes.subarray(at + cut)]);
    }, Buffer.from(sample));
    const read = await play({ file }).catch((error) => (error.name === 'Refusal' ? undefined : Promise.reject(error)));
    for (const command of read?.commands ?? []) commandSchema.parse(command);
    for (const { time } of read?.records ?? [])
      expect(formatTime(time ?? 10n ** 18n)).toMatch(/^\d{4}-.*\.\d+-0[45]:00$/);
  });
  await fc.assert(property, { seed: 5, numRuns: Number(process.env.FUZZ_RUNS ?? 100) });
});
