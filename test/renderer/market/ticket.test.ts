import { describe, expect, test } from 'vitest';
import { orderSchema } from '../../../app/protocol/command-schema.ts';
import { Engine, RULEBOOK_NAMES, RULEBOOKS } from '../../../engine/index.ts';
import { readPrice, readShares } from '../../../renderer/market/entry/typed.ts';
import { fieldsOf, orderOf } from '../../../renderer/market/ticket/draft.ts';
import { formsFor } from '../../../renderer/market/ticket/forms.ts';

const DRAFT = {
  symbol: 'ABC',
  member: 'RETL',
  side: 'buy',
  qty: '200',
  price: '10.01',
  offset: '0.01',
  stepUp: '0.02',
};
const UNLOCKING = [
  { side: 'sell', unlocks: 'short' },
  { selfTrade: 'cancel-both', unlocks: 'selfTradeGroup' },
  { routable: 'yes', unlocks: 'routeAsRetail' },
];
const SAMPLES = { price: '0.01', shares: '100', text: 'x', flag: 'yes' };

function orderFrom(title, typed, rulebook = RULEBOOKS['byx-2025']) {
  const form = formsFor(rulebook).find((each) => each.title === title);
  const draft = { ...DRAFT, title, ...typed };
  return orderOf(draft, form, fieldsOf(draft, form, rulebook));
}

/** Each type of order, with each of its fields in turn set to each value on offer. */
const offeredUnder = (rulebook) =>
  formsFor(rulebook).flatMap((form) =>
    [{}, ...UNLOCKING].flatMap((typed) =>
      fieldsOf({ ...DRAFT, ...typed }, form, rulebook)
        .filter(({ name }) => name === (typed.unlocks ?? name))
        .flatMap(({ name, kind, choices }) =>
          (kind === 'choice' ? choices.map(([value]) => value) : [DRAFT[name] ?? SAMPLES[kind]]).map((value) =>
            orderFrom(form.title, { ...typed, [name]: value }, rulebook),
          ),
        ),
    ),
  );

test.each(RULEBOOK_NAMES)('%s accepts all that the ticket offers under it', (name) => {
  const rejected = offeredUnder(RULEBOOKS[name]).flatMap((order) => {
    const engine = new Engine(RULEBOOKS[name]);
    engine.apply({ type: 'rmo', member: 'RETL', status: 'approved', principal: true });
    engine.apply({ type: 'quote', symbol: 'ABC', bid: '10.00', ask: '10.05' });
    return engine.apply(orderSchema.parse({ id: '1', ...order })).filter(({ type }) => type === 'rejected');
  });
  expect(rejected).toEqual([]);
});

test('every field of an order can be entered', () => {
  const fields = RULEBOOK_NAMES.flatMap((name) => offeredUnder(RULEBOOKS[name]).flatMap(Object.keys));
  expect(new Set([...fields, 'time'])).toEqual(new Set(Object.keys(orderSchema.shape)));
});

test('what was typed for another type of order is not sent', () => {
  expect(orderFrom('Market', { peg: 'primary', postOnly: 'yes', short: 'short', tif: 'day' })).toEqual({
    type: 'order',
    symbol: 'ABC',
    member: 'RETL',
    side: 'buy',
    qty: 200,
    tif: 'ioc',
    capacity: 'agency',
  });
});

test('a limit order without its limit does not become a market order', () => {
  expect(() => orderFrom('Limit', { price: ' ' })).toThrow('Give the limit.');
  expect(orderFrom('Retail Type 1', { price: '' })).not.toHaveProperty('price');
});

describe('typed numbers', () => {
  test.each([
    [' 10.025 ', '10.025'],
    ['$712,345.67', '712345.67'],
    ['.5', '.5'],
    ['-0.01', '-0.01'],
  ])('%s is the price %s', (text, price) => expect(readPrice('Limit', text)).toBe(price));

  test.each(['10,05', '10,025', '1e3', '1.2.3', 'ten', '.', '１０'])('%s is no price', (text) =>
    expect(() => readPrice('Limit', text)).toThrow('Limit must be a price'),
  );

  test('shares are whole', () => {
    expect(readShares('Shares', '1,500')).toBe(1_500);
    for (const text of ['1.500', '1,5', '-1', '0x10']) expect(() => readShares('Shares', text)).toThrow('whole number');
  });
});
