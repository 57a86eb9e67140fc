export const RETL = { type: 'rmo', member: 'RETL', status: 'approved' };

export const quote = (bid, ask, symbol = 'ABC') => ({ type: 'quote', symbol, bid, ask });

export const order = (id, side, qty, price, terms = {}) => ({
  type: 'order',
  id,
  member: terms.retail ? 'RETL' : 'USR1',
  symbol: 'ABC',
  side,
  qty,
  price,
  ...terms,
});

/** Example 7 of SR-CboeBYX-2025-007: 100 at 10.04, then 50 at 10.025, which is $5.25 better than the 10.00 bid. */
export const EXAMPLE_7 = [
  RETL,
  quote('10.00', '10.05'),
  order('1', 'buy', 100, '10.04', { display: false }),
  order('2', 'buy', 100, '10.02', { display: false }),
  order('3', 'buy', 100, '10.01', { rpi: true, stepUp: '0.03' }),
  order('4', 'sell', 150, '10.00', { retail: 1 }),
];
