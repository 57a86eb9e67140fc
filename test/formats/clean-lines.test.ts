import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CleanLines } from '../../app/formats/session/clean-lines.ts';
import { commandSchema } from '../../app/protocol/command-schema.ts';
import { lines, play } from './files.ts';

const oneOf = fc.constantFrom;
const name = oneOf('A', 'a', 'B7', 'a-rather-long-order-id', 'q"uote', 'back\\slash', ' padded ', 'é', '', 7);
const symbol = oneOf('ABC', 'BRK.A', 'abc');
const decimal = oneOf('10', '10.025', '0.0001', '10.00001', '010.5', '.5', '-1', '1e1', '1,000.5', 10.5, null, 'x');
const count = oneOf(0, 100, 999_999, 1e12, 1.5, -1, '100');
const time = oneOf(
  '2026-03-20T10:31:07.123456789-04:00',
  '2026-03-20T14:31:08Z',
  '2026-03-20T10:31:09.5',
  '2026-02-30T10:00:00Z',
);
const shaped = (type, needed, optional) =>
  fc.record(
    { type: fc.constant(type), time, ...needed, ...optional },
    { requiredKeys: ['type', ...Object.keys(needed)] },
  );
const command = fc.oneof(
  shaped(
    'order',
    { id: name, member: name, symbol, side: oneOf('buy', 'sell', 'BUY'), qty: count },
    { price: decimal, retail: oneOf(1, 2, 0), rpi: oneOf(true, false, 'yes') },
  ),
  shaped('quote', { symbol }, { bid: decimal }),
  shaped('replace', { id: name }, { qty: count }),
  shaped('cancel', { id: name }, {}),
);

const outcome = (texts: string[]) =>
  play({ 'a.jsonl': lines(...texts) }).then(
    ({ records, commands }) => ({ records, valid: commands.every((each) => commandSchema.safeParse(each).success) }),
    (error) => ({ refusal: error.message, valid: error.name === 'Refusal' }),
  );

test('the fast path reads a line exactly as the general one does', async () => {
  const property = fc.asyncProperty(fc.array(command, { minLength: 1, maxLength: 3 }), async (commands) => {
    const good = {
      id: 'A',
      member: 'A',
      symbol: 'ABC',
      side: 'buy',
      qty: 1,
      price: '1',
      bid: '1',
      retail: 1,
      rpi: true,
      time: '2026-03-20T14:31:08Z',
    };
    // A sound line of the same shape comes first, so that the fast path knows the shape.
    const teach = (each) => Object.fromEntries(Object.keys(each).map((key) => [key, good[key] ?? each[key]]));
    const texts = commands.flatMap((each) => [teach(each), each]).map((each) => JSON.stringify(each));
    const fast = await outcome(texts);
    // No pattern allows a space before the brace.
    expect(fast).toEqual(await outcome(texts.map((text) => ` ${text}`)));
    expect(fast.valid).toBe(true);
  });
  await fc.assert(property, { seed: 11, numRuns: 400 });
});

test('it reads a shape once it has learnt it, in any order of keys', () => {
  const clean = new CleanLines();
  const line = '{"qty": 5, "type": "replace", "id": "A"}';
  expect(clean.read(line)).toBeUndefined();
  clean.learn('replace', ['qty', 'type', 'id']);
  expect(clean.read(line)).toEqual({ type: 'replace', id: 'A', qty: 5 });
});
