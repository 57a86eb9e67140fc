import { expect, test } from 'vitest';
import { buy, engineAfter, enhanced, hidden, ioc, midpoint, quote, scenario, sell, settings } from './scenario.ts';

scenario('the step-up starts again after each fill, highest reach first', {
  given: [
    buy('head', 100, '10.01', hidden),
    buy('near', 100, '10.00', enhanced('0.02')),
    buy('far', 100, '10.00', enhanced('0.04')),
  ],
  when: [sell('s', 300, '10.00', { retail: 1 })],
  gives: [
    's takes 100 from far at 10.02 step-up',
    's takes 100 from near at 10.02 step-up',
    's takes 100 from head at 10.01 ranked',
  ],
});

scenario('a reach is cut down to the midpoint when that is above the whole tick', {
  given: [
    buy('head', 100, '10.01', hidden),
    buy('a', 100, '10.00', enhanced('0.024')),
    buy('b', 100, '10.00', enhanced('0.025')),
    buy('c', 100, '10.00', enhanced('0.029')),
  ],
  when: [sell('s', 300, '10.00', { retail: 1 })],
  gives: [
    's takes 100 from b at 10.02 step-up',
    's takes 100 from c at 10.02 step-up',
    's takes 100 from a at 10.02 step-up',
  ],
});

scenario('with a $0.005 tick the target is the next half cent', {
  given: [settings({ tick: '0.005' }), buy('head', 100, '10.01', hidden), buy('a', 100, '10.00', enhanced('0.015'))],
  when: [sell('s', 100, '10.00', { retail: 1 })],
  gives: ['s takes 100 from a at 10.015 step-up'],
});

scenario('the target may be the NBO, but not this book’s displayed offer', {
  given: [buy('head', 200, '10.04', hidden), buy('a', 200, '10.00', enhanced('0.09'))],
  when: [sell('s', 100, '10.00', { retail: 1 }), sell('offer', 10, '10.05'), sell('t', 100, '10.00', { retail: 1 })],
  gives: ['s takes 100 from a at 10.05 step-up', 't takes 100 from head at 10.04 ranked'],
});

scenario('the target may not pass the NBO', {
  given: [buy('head', 100, '10.05', hidden), buy('a', 100, '10.00', enhanced('0.09'))],
  when: [sell('s', 100, '10.00', { retail: 1 })],
  gives: ['s takes 100 from head at 10.05 ranked'],
});

scenario('a market order has no limit to step up to', {
  given: [buy('a', 100, '10.00', enhanced('0.03'))],
  when: [sell('s', 100, undefined, { retail: 2 })],
  gives: ['cancelled s 100 immediate'],
});

scenario('a Retail midpoint peg’s limit is the midpoint', {
  given: [buy('a', 100, '10.00', enhanced('0.025'))],
  when: [sell('s', 100, '10.00', { retail: 1, ...midpoint })],
  gives: ['s takes 100 from a at 10.025 retail-limit'],
});

scenario('no order steps up for one that is not retail', {
  given: [buy('a', 100, '10.00', enhanced('0.03'))],
  when: [sell('s', 100, '10.02', ioc)],
  gives: ['cancelled s 100 immediate'],
});

scenario('the next tick above $0.9999 is $1.00', {
  given: [quote('0.99', '1.02'), buy('head', 100, '0.9999', hidden), buy('a', 100, '0.99', enhanced('0.01'))],
  when: [sell('s', 100, '0.99', { retail: 1 })],
  gives: ['s takes 100 from a at 1.00 step-up'],
  oneSided: true,
});

scenario('a minimum quantity counts stepped-up size once, and changes nothing when it fails', {
  given: [buy('head', 100, '10.02', hidden), buy('a', 100, '10.01', enhanced('0.02'))],
  when: [sell('s', 300, '10.00', { retail: 1, minQty: 201 }), sell('t', 300, '10.00', { retail: 1, minQty: 200 })],
  gives: [
    'cancelled s 300 minimum-quantity',
    't takes 100 from a at 10.025 step-up',
    't takes 100 from head at 10.02 ranked',
    'cancelled t 100 immediate',
    'rli none',
  ],
});

test('a step-up’s trade records the NBBO, the improvement and the order that it passed', () => {
  const engine = engineAfter([buy('head', 100, '10.02', hidden), buy('a', 300, '10.01', enhanced('0.02'))]);
  expect(engine.apply(sell('s', 100, '10.00', { retail: 1 }))[1]).toEqual({
    type: 'trade',
    seq: 5,
    tradeId: '5-1',
    symbol: 'ABC',
    taker: 's',
    maker: 'a',
    qty: 100,
    price: 100_250,
    basis: 'step-up',
    side: 'sell',
    takerMember: 'RETL',
    makerMember: 'USR1',
    takerLeaves: 0,
    makerLeaves: 200,
    interest: 'enhanced-rpi',
    nbb: 100_000,
    nbo: 100_500,
    retail: 1,
    improvement: 250,
    passed: 'head',
    passedPrice: 100_200,
  });
});
