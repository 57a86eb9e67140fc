import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cutLine } from '../../../app/features/gateways/quotes/quote-lines.ts';
import { cutBoe } from '../../../app/protocol/boe/message.ts';
import { BOE2 } from '../../../app/protocol/boe/v2.ts';
import { BOE3 } from '../../../app/protocol/boe/v3.ts';
import { cutFix } from '../../../app/protocol/fix/framing.ts';
import { loggedFix } from '../../../app/protocol/fix/logged.ts';
import { validate } from '../../../app/protocol/fix/validate.ts';
import { VENUE_DICTIONARY } from '../../../app/protocol/fix/venue-dictionary.ts';
import { Framer } from '../../../app/protocol/framing.ts';
import { decodeUnit, encodeMessage, encodeUnit } from '../../../app/protocol/pitch/codec.ts';
import { Refusal } from '../../../app/runtime/refusal.ts';
import { boePort, V2, V3 } from './boe/client.ts';
import { complete, SOH } from './fix/wire.ts';
import { startVenue } from './venue.ts';

const SEEDED = { seed: 1124, numRuns: 3000 };

/** Good bytes with a few of them changed, dropped or doubled, which reaches further into a parser than noise does. */
const damaged = (good: Buffer) =>
  fc
    .array(fc.tuple(fc.nat(good.length - 1), fc.nat(2), fc.uint8Array({ maxLength: 2 })), { maxLength: 4 })
    .map((edits) => {
      const bytes = [...good];
      for (const [at, dropped, added] of edits) bytes.splice(at, dropped, ...added);
      return Buffer.from(bytes);
    });

const overwritten = (good: Buffer, from: number) =>
  fc.array(fc.tuple(fc.integer({ min: from, max: good.length - 1 }), fc.nat(255)), { maxLength: 4 }).map((edits) => {
    const bytes = Buffer.from(good);
    for (const [at, byte] of edits) bytes[at] = byte;
    return bytes;
  });

const VALUES = [
  '',
  '0',
  '1',
  '2',
  '-1',
  'A',
  'B',
  'Y',
  'P',
  'R',
  'T',
  'M',
  '10.01',
  '0.001',
  '1e9',
  '99999999999999999999',
  '.',
  '__proto__',
  'é\n',
  '5',
  '6',
  'DF',
  'dFa',
  'FSC',
  'FBL',
  '20261120-15:00:60',
  '99991231-23:59:59',
];
const TAGS = [
  1, 11, 18, 37, 38, 40, 41, 44, 54, 55, 59, 65, 78, 79, 95, 96, 110, 111, 211, 9303, 9416, 9479, 9619, 9622, 9732,
  25025, 114, 126, 7692, 7699, 7928,
];
const fixFields = fc
  .dictionary(fc.constantFrom(...TAGS).map(String), fc.constantFrom(...VALUES), { maxKeys: 3 })
  .map((changes) =>
    Object.entries({ 11: 'A', 55: 'XYZ', 54: '1', 38: '100', 40: '2', 44: '10.01', ...changes })
      .map((field) => field.join('='))
      .join('|'),
  );
const fixBytes = (type: string, fields: string) =>
  Buffer.from(
    complete(`8=FIX.4.2|35=${type}|34=2|49=A|52=20260410-14:00:00|56=B|${fields}`.replaceAll('|', SOH)),
    'latin1',
  );

const ORDER = { id: 'A', side: '1', price: '10.01', ext: 'T', stepUp: '0.02' } as const;
const boeRequests = (version) => [
  version.order(0, ORDER),
  version.modify(0, 'B', 'A', 200, '10.02'),
  version.cancel(0, 'A'),
  version.order(0, { ...ORDER, id: 'C', preventMatch: 'DF', expires: 2n ** 61n, group: 7 }),
  version.purge(0, 'P', 'FBL', [7, 8]),
  ...(version.reset ? [version.reset(0, 'FSC', 'ACME', 7)] : []),
];
const boeMessages = (version) =>
  fc.oneof(...[version.login('ACME', 'secret', 0), ...boeRequests(version)].map(damaged));

test.each([
  ['FIX', cutFix, damaged(fixBytes('A', `95=3|96=a|b|108=30`))],
  ['BOE v2', (bytes) => cutBoe(BOE2, bytes), boeMessages(V2)],
  ['BOE v3', (bytes) => cutBoe(BOE3, bytes), boeMessages(V3)],
  ['quote', cutLine, damaged(Buffer.from('{"type":"quote","symbol":"XYZ","bid":"10.00"}\n'))],
])('the %s parser survives damaged input, and reads the same messages wherever a read splits', (_, cut, message) => {
  const stream = fc
    .array(fc.oneof({ arbitrary: message, weight: 5 }, fc.uint8Array()), { maxLength: 4 })
    .map(Buffer.concat);
  const messagesOf = (...chunks: Buffer[]) => {
    const framer = new Framer(cut);
    return chunks
      .flatMap((chunk) => framer.push(chunk))
      .flatMap((frame) => (frame.kind === 'message' ? [frame.bytes.toString('hex')] : []));
  };
  fc.assert(
    fc.property(stream, fc.nat(400), (bytes, at) => {
      expect(messagesOf(bytes.subarray(0, at), bytes.subarray(at))).toEqual(messagesOf(bytes));
    }),
    SEEDED,
  );
});

test('the PITCH decoder reads a damaged packet or refuses it', () => {
  const add = encodeMessage({ type: 'add', offset: 1, orderId: 1n, side: 'buy', qty: 1, symbol: 'XYZ', price: 1 });
  const good = encodeUnit(1, 1, [add, encodeMessage({ type: 'rpi', offset: 1, symbol: 'XYZ', rli: 'buy' }), add]);
  fc.assert(
    fc.property(fc.oneof(damaged(good), overwritten(good, 0), fc.uint8Array()), (bytes) => {
      try {
        return decodeUnit(bytes).messages.length === bytes[2];
      } catch (error) {
        return error instanceof Refusal;
      }
    }),
    SEEDED,
  );
});

test('well-framed FIX with any values can be validated and read as a log', () => {
  fc.assert(
    fc.property(fc.constantFrom(...'DFG89'), fixFields, (type, fields) => {
      const { frame } = cutFix(fixBytes(type, fields));
      fc.pre(frame.kind === 'message');
      validate(frame.message, VENUE_DICTIONARY);
      const logged = loggedFix(frame.message, 0n);
      expect(logged?.type ?? 'report').toBe('DFG'.includes(type) ? 'request' : 'report');
    }),
    SEEDED,
  );
});

test('a live FIX port answers every such request and stays up', async () => {
  const acme = await (await startVenue()).member('ACME');
  const requests = fc
    .sample(fc.tuple(fc.constantFrom(...'DDFG'), fixFields), SEEDED)
    .filter(([, fields]) => !fields.includes('95='));
  for (const [type, fields] of requests) acme.send(type, fields);
  expect((await acme.drain()).length).toBeGreaterThanOrEqual(requests.length);
  expect(await acme.ask('1', '112=up')).toMatchObject({ 112: 'up' });
});

test('so do a FIX purge port and a drop copy, and no purge is left unanswered', async () => {
  const venue = await startVenue();
  const [purge, drop] = [
    await venue.member('ACME', { kind: 'purge' }),
    await venue.member('ACME', { kind: 'drop-orders' }),
  ];
  const tags = fc.constantFrom(55, 65, 7695, 7698, 7699, 7700, 25017).map(String);
  const changes = fc.sample(
    fc.dictionary(tags, fc.constantFrom(...VALUES.filter((value) => value !== 'A')), { maxKeys: 3 }),
    { ...SEEDED, numRuns: 500 },
  );
  for (const [at, change] of changes.entries()) {
    const fields = Object.entries({ 7700: 'FB', 7695: `P${at}`, ...change }).map((field) => field.join('='));
    for (const client of [purge, drop]) client.send('F', `115=ACME|${fields.join('|')}`);
  }
  for (const client of [purge, drop]) expect(await client.drain()).toHaveLength(changes.length);
});

test.each([
  ['boe3', 'orders', V3, 12],
  ['boe3', 'purge', V3, 12],
  // Damage to version 2's bitfields rightly ends the session.
  ['boe2', 'orders', V2, 53],
  ['boe2', 'purge', V2, 19],
])('so does a live %s port for %s', async (_, kind, version, from) => {
  const acme = await (await boePort(await startVenue(), 'ACME', version, { kind })).logIn();
  const isPurge = (bytes: Buffer) => bytes[4] === 0x47 || bytes[4] === 0xa5;
  const good = boeRequests(version).filter((bytes) => bytes.length > from && (kind === 'orders' || isPurge(bytes)));
  // So does a count of risk groups that is too high.
  const keepsCount = (bytes: Buffer) => bytes[4] !== 0xa5 || bytes[53] <= 2;
  const requests = fc
    .sample(fc.oneof(...good.map((bytes) => overwritten(bytes, from))), { ...SEEDED, numRuns: 1000 })
    .filter(keepsCount);
  acme.socket.write(Buffer.concat([...requests, version.logout()]));
  const replies = [];
  for (let reply = await acme.next(); reply; reply = await acme.next()) replies.push(reply);
  expect(replies.length).toBeGreaterThan(requests.length * 0.95);
  expect(replies.at(-1)).toEqual({ type: 'logout', reason: 'U' });
});
