import { describe, expect, test } from 'vitest';
import { encodeMessage, encodeUnit } from '../../app/protocol/pitch/codec.ts';
import { formatTime } from '../../app/runtime/time/instant.ts';
import { jsonLines, lines, play } from './files.ts';

describe('ASCII PITCH', () => {
  const MESSAGES = [
    '34200000A00000000000AB000300ABC   0000100000Y',
    '34200001d00000000000BS000200ABC     0000100500YRTALR',
    '34200002E00000000000A00010000000000000X',
    '34200003X00000000000B000050',
    '34200004P00000000000CB000025ABC   000010025000000000000Y',
    '34200005RABC     A',
    '34200006E0000000000ZZ00007000000000000Z',
    '34200007HABC     H0  ',
  ];

  test.each([lines(...MESSAGES), lines('H', ...MESSAGES.map((line) => `S${line.trimEnd()}`), '+debug')])(
    'messages build the book (%#)',
    async (file) => {
      const { player, trades } = await play({ file });
      expect(player.market.orders('ABC')).toEqual({
        bids: [{ id: '00000000000A', side: 'buy', qty: 200, price: 100_000 }],
        asks: [{ id: '00000000000B', side: 'sell', qty: 150, price: 100_500, member: 'RTAL' }],
      });
      expect(trades).toEqual([
        [100, 100_000],
        [25, 100_250],
      ]);
      expect([player.seq, player.market.rli('ABC'), player.market.status('ABC')]).toEqual([8, 'both', 'halted']);
      expect(player.market.unmatched).toEqual({ changes: 1, shares: 70 });
    },
  );

  test('a damaged message is refused by its line', async () => {
    await expect(play({ file: lines(MESSAGES[0], MESSAGES[0].slice(0, 40)) })).rejects.toThrow(/line 2: .*cut short/);
  });

  test('beside orders, its book is the away quote only if nothing else is', async () => {
    const time = '2026-03-20T09:00:00-04:00';
    const quotesWith = async (command) => {
      const { commands, recorded } = await play({ orders: jsonLines(command), feed: lines(...MESSAGES) });
      expect(recorded).toEqual([{ type: 'rli', symbol: 'ABC', side: 'both' }]);
      return commands.filter(({ type }) => type === 'quote').map(({ bid }) => bid);
    };
    expect(await quotesWith({ type: 'close', time })).toEqual(['10.00', '10.00']);
    expect(await quotesWith({ type: 'quote', time, symbol: 'ABC', bid: '9' })).toEqual(['9']);
  });
});

describe('a capture', () => {
  const SECOND = 1_774_013_400;
  const words = (little: boolean, ...values: number[]) => {
    const bytes = Buffer.from(new Uint32Array(values).buffer);
    return little ? bytes : bytes.swap32();
  };
  const frame = (sequence: number, ...messages) => {
    const payload = encodeUnit(
      1,
      sequence,
      messages.map((message) => encodeMessage({ offset: 7, orderId: 36n, ...message })),
    );
    const headers = Buffer.from(`${'00'.repeat(12)}81000001080045${'00'.repeat(8)}11${'00'.repeat(18)}`, 'hex');
    headers.writeUInt16BE(8 + payload.length, headers.length - 4);
    return Buffer.concat([headers, payload, Buffer.alloc(4 + ((6 - payload.length) & 3))]);
  };
  const pcap = (frames: Buffer[], little = true) =>
    Buffer.concat([
      words(little, 0xa1b2c3d4, 0, 0, 0, 65535, 1),
      ...frames.flatMap((each) => [words(little, SECOND, 0, each.length, each.length), each]),
    ]);
  const pcapng = (frames: Buffer[]) =>
    Buffer.concat([
      words(true, 0x0a0d0d0a, 28, 0x1a2b3c4d, 1, 0, 0, 28, 1, 32, 1, 0, 0x10009, 0, 0, 32),
      ...frames.flatMap((each) => [
        words(true, 6, 32 + each.length, 0, 0, SECOND, each.length, each.length),
        each,
        words(true, 32 + each.length),
      ]),
    ]);
  const first = frame(
    1,
    { type: 'time', seconds: 34_200 },
    { type: 'add', side: 'buy', qty: 300, symbol: 'ABC', price: 100_000 },
  );
  const modify = frame(3, { type: 'modify', qty: 400, price: 100_100 });
  const last = frame(
    4,
    { type: 'executed-at', qty: 100, remaining: 250, execId: 1n, price: 100_150 },
    { type: 'rpi', symbol: 'ABC', rli: 'buy' },
  );
  const FRAMES = [first, modify, last];

  test.each(Object.entries({ pcap: pcap(FRAMES), 'big-endian pcap': pcap(FRAMES, false), pcapng: pcapng(FRAMES) }))(
    'in %s builds the book',
    async (_, file) => {
      const { player, trades, records, gaps } = await play({ file });
      expect(player.market.orders('ABC').bids).toEqual([{ id: '000000000010', side: 'buy', qty: 250, price: 100_100 }]);
      expect([trades, gaps, player.market.rli('ABC')]).toEqual([[[100, 100_150]], [], 'buy']);
      expect(formatTime(records[1].time)).toBe('2026-03-20T09:30:00.000000007-04:00');
    },
  );

  test("a second feed's copies are dropped, and its late packet is played in its place", async () => {
    const { player, gaps, input } = await play({
      file: pcap([first, first, last, modify, last, modify, Buffer.alloc(60), last]).subarray(0, -5),
    });
    expect(gaps).toEqual(['8: The capture ends in the middle of a packet.']);
    expect(player.depth('ABC').bids).toEqual([{ price: 100_100, qty: 250 }]);
    expect([player.seq, input.counts()]).toEqual([5, { repeats: 5, skipped: 1 }]);
  });

  test('Unit Clear empties the book', async () => {
    expect((await play({ file: pcap([first, frame(3, { type: 'unit-clear' })]) })).player.depth('ABC').bids).toEqual(
      [],
    );
  });

  test('one with no PITCH, or an impossible length, is refused', async () => {
    await expect(play({ file: pcap([Buffer.alloc(60)]) })).rejects.toThrow('holds no Multicast PITCH');
    await expect(play({ file: Buffer.concat([pcap([]), words(true, 0, 0, 2 ** 31, 0)]) })).rejects.toThrow(
      'is damaged',
    );
  });
});
