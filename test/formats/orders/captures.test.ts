import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { audit } from '../../../app/features/investigation/audit/audit.ts';
import { openScratchDb } from '../../../app/features/investigation/input/scratch-db.ts';
import { PATIENCE } from '../../../app/formats/wire/reassembly.ts';
import { BOE2 } from '../../../app/protocol/boe/v2.ts';
import { BOE3 } from '../../../app/protocol/boe/v3.ts';
import { commandSchema } from '../../../app/protocol/command-schema.ts';
import { encodeMessage, encodeUnit } from '../../../app/protocol/pitch/codec.ts';
import { filesSource } from '../../../app/replay/files-source.ts';
import { summarize } from '../../../app/replay/summary.ts';
import { play } from '../files.ts';
import { dice, MS, quotesCsv, simulateDay } from './day.ts';
import { asBoe, asFix, pcap, pcapng, segmentsOf } from './writers.ts';

const START = 1_774_015_200_000n * MS;
const terms = { Symbol: 'ABC', Side: '1', OrderQty: '100', Price: '10', ClearingFirm: 'ACME' };
const ORDERS = [...'abcd'].map((ClOrdID, at) => {
  const time = START + BigInt(at) * MS;
  return { kind: 'new', isRequest: true, member: 'ACME', time, arrival: time, terms: { ...terms, ClOrdID } };
});

describe.each([
  ['FIX', asFix(ORDERS)],
  ['BOE 2', asBoe(ORDERS, BOE2).slice(1)],
  ['BOE 3', asBoe(ORDERS, BOE3).slice(1)],
])('%s over TCP', (_, messages) => {
  const [a, b, c, d] = segmentsOf(messages);
  const from = (segment, at: number) => ({ ...segment, seq: segment.seq + at, payload: segment.payload.subarray(at) });
  const upTo = (segment, at: number) => ({ ...segment, payload: segment.payload.subarray(0, at) });
  const syn = { ...upTo(a, 0), seq: a.seq - 1, flags: 2 };
  const fin = { ...from(d, d.payload.length), flags: 0x11 };
  const read = async (...segments) => {
    const { commands, gaps } = await play({ capture: pcap(segments) });
    return [commands.map(({ id }) => id.at(-1)).join(''), gaps.join(' ')];
  };

  test('is whole, in any order and with any repeats', async () => {
    expect(await read(syn, a, b, c, d, fin, { ...fin, seq: fin.seq + 1, flags: 0x10 })).toEqual(['abcd', '']);
    expect(await read(d, from(a, 9), c, c, upTo(a, 20), b, a)).toEqual(['abcd', '']);
  });

  test('goes on after a lost segment, which is a gap', async () => {
    const lost = expect.stringMatching(/bytes from 10\.0\.0\.2:40065 to 10\.0\.0\.1:9878 were not captured/);
    expect(await read(a, upTo(b, 20), from(b, 30), c, d)).toEqual(['acd', lost]);
    expect(await read(syn, a, b, c, fin)).toEqual(['abc', lost]);
    expect(await read(a, b, c, upTo(d, 30))).toEqual(['abc', expect.stringContaining('cut short')]);
  });

  test('may begin in the middle of a message', async () => {
    expect(await read(from(a, 7), b, c, d)).toEqual(['bcd', expect.stringContaining('in the middle of a message')]);
  });

  test('waits only so long for a segment', async () => {
    const late = { ...d, time: d.time + PATIENCE.time + MS };
    expect(await read(syn, a, c, late, { ...b, time: late.time })).toEqual([
      'acd',
      expect.stringContaining('not captured'),
    ]);
  });

  test('passes over other protocols, and follows a port into its next connection', async () => {
    const web = { ...a, ends: [80, 50_000], payload: Buffer.from('HTTP/1.1 200 OK\r\n\r\n') };
    const again = [syn, a].map((segment) => ({ ...segment, seq: segment.seq - 5_000 }));
    expect(await read(web, syn, a, again[0], { ...b, seq: again[1].seq })).toEqual(['ab', '']);
  });
});

test('a capture of order entry and a feed together gives both', async () => {
  const add = { type: 'add', offset: 0, orderId: 1n, side: 'sell', qty: 100, symbol: 'ABC', price: 100_500 } as const;
  const unit = encodeUnit(1, 1, [encodeMessage({ type: 'time', seconds: 35_000 }), encodeMessage(add)]);
  const udp = Buffer.alloc(42);
  udp.write('080045', 12, 'hex');
  udp.writeUInt8(17, 23);
  udp.writeUInt16BE(8 + unit.length, 38);
  const capture = pcap([{ time: START, frame: Buffer.concat([udp, unit]) }, ...segmentsOf(asFix(ORDERS))]);
  const { formats, commands, warnings } = await play({ capture });
  expect([formats, commands.length, warnings]).toEqual([['fix', 'pitch-binary'], 5, []]);
  expect(commands[0]).toMatchObject({ type: 'quote', ask: '10.05' });
});

/** A Trade Cancel or Correct, by the offsets in Cboe's tables. */
function amendment(version, { terms, ExecID, LastShares }, time: bigint, correctedPrice: bigint) {
  const bytes = Buffer.alloc(version === BOE2 ? 94 : 106);
  const [code, at, shares] = version === BOE2 ? [0x2d, 10, 64] : [0x119d, 14, 69];
  bytes.writeUInt16LE(version.mark);
  bytes.writeUInt16LE(bytes.length - 2, 2);
  bytes.writeUInt16LE(code, 4);
  bytes.writeBigUInt64LE(time, at);
  bytes.write(terms.ClOrdID, at + 8);
  bytes.writeBigUInt64LE(BigInt(ExecID), at + 36);
  bytes.writeUInt32LE(LastShares, shares);
  bytes.writeBigUInt64LE(correctedPrice, shares + 12);
  return bytes;
}

test.each([
  [2, BOE2, 100_250n],
  [3, BOE3, 10_025_000n],
])('BOE %i breaks and corrects trades', async (_, version, price) => {
  const day = simulateDay(1, { length: 40 });
  const fill = day.messages.findLast(({ kind }) => kind === 'fill');
  const time = day.messages.at(-1).time + 100n * MS;
  const amended = (to: bigint) => {
    const last = { member: fill.member, time, bytes: amendment(version, fill, time, to) };
    return play({ capture: pcap(segmentsOf([...asBoe(day.messages, version), last])), quotes: quotesCsv(day) });
  };
  const volume = day.trades.reduce((sum, { qty }) => sum + qty, 0) - fill.LastShares;
  expect(await summarize((await amended(0n)).input, 'byx-2025')).toMatchObject({ volume, brokenTrades: 1 });
  expect((await amended(price)).recorded.at(-1)).toMatchObject({ type: 'amended', corrected: { price: 100_250 } });
});

const { messages } = simulateDay(4, { length: 12 });
const edit = fc.tuple(fc.nat(), fc.nat(3), fc.uint8Array({ maxLength: 3 }), fc.boolean());

test.each([
  ['FIX in a pcap', pcap(segmentsOf(asFix(messages), dice(1)))],
  ['BOE 2 in a pcapng', pcapng(segmentsOf(asBoe(messages, BOE2), dice(1)))],
  ['BOE 3 on the wire', Buffer.concat(asBoe(messages, BOE3).map(({ bytes }) => bytes))],
  [
    'a drop copy',
    Buffer.from(
      asFix(messages, 'DROP')
        .flatMap(({ isRequest, text }) => (isRequest ? [] : text))
        .join(''),
    ),
  ],
])('damaged %s is audited or refused, and never crashes', { timeout: 60_000 }, async (_, sample) => {
  const scratch = openScratchDb('');
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 12 }), async (edits) => {
    const file = edits.reduce((bytes, [place, cut, put, isRare]) => {
      const at = place % bytes.length;
      // Most edits keep the length, since one that does not ends a capture at once.
      const end = at + (isRare && cut === 0 ? 0 : put.length);
      return Buffer.concat([bytes.subarray(0, at), put, bytes.subarray(end)]);
    }, sample);
    try {
      const { input, commands } = await play({ file });
      for (const command of commands) commandSchema.parse(command);
      if (input.mode === 'orders') await audit(filesSource(input, 'byx-2025'), scratch);
    } catch (error) {
      if (error.name !== 'Refusal') throw error;
    }
  });
  await fc.assert(property, { seed: 7, numRuns: Number(process.env.FUZZ_RUNS ?? 40) });
  scratch.close();
});
