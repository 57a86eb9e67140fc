import { describe, expect, test } from 'vitest';
import { Engine, RULEBOOK_NAMES, RULEBOOKS } from '../../engine/index.ts';
import {
  buy,
  cancel,
  engineAfter,
  enhanced,
  hidden,
  ioc,
  midpoint,
  quote,
  replace,
  rmo,
  rpi,
  scenario,
  sell,
  settings,
} from './scenario.ts';

const under = RULEBOOK_NAMES;
const member = (changes) => ({ type: 'member', member: 'USR1', ...changes });
const market = (changes) => ({ type: 'market', ...changes });
const other = { member: 'USR2' };

describe('mass cancel', () => {
  scenario('all leave before the book reprices, so none trades on its way out', {
    under,
    given: [
      quote('10.00', '10.10'),
      sell('s', 100, '10.04'),
      buy('m', 100, undefined, midpoint),
      sell('h', 100, '10.03', { ...hidden, ...other }),
    ],
    when: [{ type: 'cancel-all', member: 'USR1' }],
    gives: ['cancelled s 100 mass-cancel', 'cancelled m 100 mass-cancel', 'nbbo 10.00 x 10.10'],
  });

  test('an order must fit every filter given, and an empty list fits none', () => {
    const orders = [
      buy('a', 1, '9.00'),
      buy('b', 1, '9.00', other),
      buy('c', 1, undefined, { symbol: 'XYZ', ...midpoint }),
    ];
    const gone = (filter) =>
      engineAfter(orders)
        .apply({ type: 'cancel-all', ...filter })
        .map(({ id }) => id)
        .join('');
    const filters = [
      {},
      { symbol: 'XYZ' },
      { symbol: 'ABC', member: 'USR2' },
      { ids: ['c', 'x', 'a', 'c'] },
      { ids: ['b', 'c'], member: 'USR1' },
      { ids: [] },
    ];
    expect(filters.map(gone)).toEqual(['abc', 'c', 'b', 'ac', 'c', '']);
  });
});

describe('members', () => {
  scenario('a block cancels its orders, and rejects its orders and replaces until it is lifted', {
    under,
    given: [buy('a', 100, '9.99'), buy('b', 100, '9.99', other)],
    when: [
      member({ status: 'blocked' }),
      buy('c', 1, '9.99'),
      replace('a', { qty: 5 }),
      member({ status: 'active' }),
      buy('c', 1, '9.99'),
      replace('a', { qty: 5 }),
    ],
    gives: ['cancelled a 100 blocked', 'rejected c blocked', 'rejected a blocked', 'rejected a unknown-order'],
  });

  scenario('a limit holds for orders and replaces, and 0 lifts it', {
    under,
    given: [member({ maxQty: 200 }), buy('a', 200, '9.99')],
    when: [buy('b', 201, '9.99'), replace('a', { qty: 201 }), member({ maxQty: 0 }), replace('a', { qty: 201 })],
    gives: ['rejected b risk-limit', 'rejected a risk-limit', 'replaced a'],
  });

  test('value is shares times the limit, or else the quote on the other side', () => {
    const outcome = (order, ...before) => engineAfter([member({ maxValue: '1000' }), ...before]).apply(order)[0].type;
    const taken = [buy('a', 100, '10.00'), sell('a', 100), buy('a', 99), buy('a', 99, undefined, midpoint)];
    expect(new Set(taken.map((order) => outcome(order)))).toEqual(new Set(['accepted']));
    expect([outcome(buy('a', 100, '10.01')), outcome(buy('a', 100)), outcome(buy('a', 1), quote('10.00'))]).toEqual(
      Array(3).fill('rejected'),
    );
    expect(outcome(buy('a', 999_999, '5000.00'), member({ maxValue: '4999995000' }))).toBe('accepted');
  });

  scenario('a principal Retail Order cannot be replaced once the clearance has ended', {
    under: 'edgx-2026',
    given: [
      rmo('approved', true),
      buy('a', 100, '9.99', { retail: 2, tif: 'day', capacity: 'principal' }),
      rmo('approved', false),
    ],
    when: [replace('a', { qty: 5_000 }), cancel('a')],
    gives: ['rejected a unsupported', 'cancelled a 100 requested'],
  });
});

describe('the market', () => {
  scenario('a halt reaches new symbols, and lifting it leaves a symbol’s own', {
    under,
    given: [settings({ status: 'halted' }), market({ status: 'halted' })],
    when: [
      buy('a', 1, '9.99', { symbol: 'NEW' }),
      market({ status: 'open' }),
      buy('b', 1, '9.99'),
      buy('c', 1, '9.99', { symbol: 'NEW' }),
    ],
    gives: ['rejected a halted', 'rejected b halted'],
  });

  scenario('nothing trades while it is closed, cancels work, and what has crossed trades at the open', {
    under,
    given: [
      buy('m', 100, undefined, midpoint),
      sell('h', 100, '10.04', hidden),
      buy('a', 1, '9.99'),
      market({ status: 'closed' }),
    ],
    when: [
      buy('b', 1, '9.99'),
      replace('a', { qty: 2 }),
      cancel('a'),
      quote('10.03', '10.05'),
      market({ status: 'open' }),
    ],
    gives: [
      'rejected b closed',
      'rejected a closed',
      'cancelled a 1 requested',
      'repriced m 10.04',
      'nbbo 10.03 x 10.05',
      'm takes 100 from h at 10.04 ranked',
    ],
  });

  scenario('only a symbol command lists a symbol', {
    under,
    given: [market({ listedOnly: true })],
    when: [buy('a', 1, '9.99'), settings({}), buy('b', 1, '9.99')],
    gives: ['rejected a unknown-symbol'],
  });

  test('the collar goes by the away quote, exactly, and spares a peg’s limit', () => {
    const reason = (away, ...commands) => {
      const engine = engineAfter([market({ collar: '10' }), away]);
      return commands.map((command) => engine.apply(command)[0].reason ?? 'taken').join(' ');
    };
    const wide = quote('10.00', '20.00');
    expect(
      reason(wide, buy('a', 1, '22.00', ioc), buy('b', 1, '22.01'), sell('c', 1, '9.00', ioc), sell('d', 1, '8.99')),
    ).toBe('taken risk-limit taken risk-limit');
    expect(reason(wide, buy('a', 1, '99.00', midpoint), buy('b', 1, '1.00'), replace('b', { price: '22.01' }))).toBe(
      'taken taken risk-limit',
    );
    expect(reason(quote('10.00'), buy('a', 1, '11.00'), buy('b', 1, '11.01'))).toBe('taken risk-limit');
    expect(reason(quote(), buy('a', 1, '11.00'), buy('b', 1), buy('c', 1, undefined, midpoint))).toBe(
      'risk-limit risk-limit risk-limit',
    );
  });

  scenario('a market order trades no further than the collar', {
    under,
    given: [quote('10.00'), sell('a', 10, '11.00'), sell('b', 10, '11.01'), market({ collar: '10' })],
    when: [buy('m', 20)],
    gives: ['m takes 10 from a at 11.00 ranked', 'cancelled m 10 immediate'],
  });
});

describe('price bands', () => {
  scenario('a bid through the band rests at it, and only a peg moves back', {
    under,
    given: [
      buy('a', 10, '10.03'),
      buy('h', 10, '10.04', hidden),
      buy('m', 10, undefined, midpoint),
      buy('c', 10, '10.03', { slide: 'cancel' }),
    ],
    when: [settings({ upperBand: '10.02' }), buy('d', 10, '10.03', { slide: 'cancel' }), settings({ upperBand: '0' })],
    gives: [
      'repriced a 10.02',
      'cancelled c 10 price-band',
      'repriced h 10.02',
      'repriced m 10.02',
      'cancelled d 10 price-band',
      'repriced m 10.025',
    ],
  });

  scenario('a moved bid goes behind those already at the band', {
    under,
    given: [buy('a', 10, '10.03'), buy('b', 10, '10.02'), settings({ upperBand: '10.02' })],
    when: [sell('s', 10, '10.00')],
    gives: ['s takes 10 from b at 10.02 ranked'],
  });

  scenario('a bid below the lower band cannot trade, by discretion either, and nothing routes there', {
    under,
    given: [buy('a', 10, '10.01', { discretion: '0.03' }), settings({ lowerBand: '10.02' })],
    when: [sell('s', 10, undefined, { routable: true }), sell('t', 10, '10.02', ioc)],
    gives: ['cancelled s 10 immediate', 'cancelled t 10 immediate'],
  });

  scenario('a step-up stops at the band', {
    given: [
      buy('e', 100, '10.001', enhanced('0.03')),
      buy('h', 100, '10.01', hidden),
      settings({ upperBand: '10.01' }),
    ],
    when: [sell('r', 100, '10.00', { retail: 1 })],
    gives: ['r takes 100 from h at 10.01 ranked'],
  });
});

describe('the short-sale price test', () => {
  const short = { short: 'short' };
  const tested = { under, oneSided: true } as const;
  const priceTest = settings({ shortSaleTest: true });

  scenario('a short Retail sell fills RPI interest and not the bid; an exempt one takes the bid', {
    ...tested,
    under: under.filter((name) => name !== 'nyse-107c'),
    given: [priceTest, buy('p', 10, '10.001', rpi), buy('b', 10, '10.00')],
    when: [
      sell('r', 20, '10.00', { retail: 2, routable: true, ...short }),
      sell('x', 10, '10.00', { short: 'exempt' }),
    ],
    gives: [
      'r takes 10 from p at 10.001 ranked',
      'cancelled r 10 immediate',
      'rli none',
      'x takes 10 from b at 10.00 ranked',
    ],
  });

  test('it rests a tick above the NBB, and RPI interest or a midpoint peg anywhere above it', () => {
    const terms = [{}, hidden, rpi, midpoint];
    const engine = engineAfter([
      quote('10.00', '10.01'),
      priceTest,
      ...terms.map((each, at) => sell(`s${at}`, 10, '9.90', { ...each, ...short })),
    ]);
    expect(terms.map((_, at) => engine.order(`s${at}`).ranked)).toEqual([100_100, 100_100, 100_010, 100_050]);
  });

  scenario('one first displayed above the NBB may trade at it, and a hidden one moves away', {
    ...tested,
    given: [priceTest, sell('d', 10, '10.02', short), sell('h', 10, '10.02', { ...hidden, ...short })],
    when: [quote('10.02', '10.05'), buy('b', 20, '10.02', ioc)],
    gives: ['repriced h 10.03', 'nbbo 10.02 x 10.05', 'b takes 10 from d at 10.02 ranked', 'cancelled b 10 immediate'],
  });

  scenario('when it begins, a slid order leaves the NBB for its displayed price', {
    ...tested,
    given: [sell('d', 10, '10.00', short)],
    when: [priceTest, sell('c', 10, '10.00', { ...short, slide: 'cancel' }), buy('b', 10, '9.99', short)],
    gives: ['repriced d 10.01', 'cancelled c 10 short-sale', 'rejected b invalid'],
  });

  scenario('discretion does not take it to the NBB', {
    ...tested,
    given: [priceTest, sell('d', 10, '10.02', { discretion: '0.05', ...short })],
    when: [buy('a', 5, '10.00', ioc), buy('b', 5, '10.01', ioc)],
    gives: ['cancelled a 5 immediate', 'b takes 5 from d at 10.01 discretion'],
  });
});

describe('a symbol', () => {
  scenario('while its quote is stale pegs are suspended and the RLI is off, until the next quote', {
    under,
    given: [buy('p', 100, '10.001', rpi), buy('m', 100, undefined, midpoint)],
    when: [
      settings({ stale: true }),
      sell('r', 1, '10.00', { retail: 1 }),
      sell('s', 1),
      sell('t', 1, '10.00', ioc),
      quote('10.00', '10.05'),
    ],
    gives: [
      'repriced m none',
      'rli none',
      'rejected r stale-quote',
      'rejected s stale-quote',
      'cancelled t 1 immediate',
      'repriced m 10.025',
      'rli buy',
    ],
  });

  scenario('outside the Program it holds no RPI interest', {
    under,
    given: [buy('p', 100, '10.001', rpi), buy('h', 100, '10.01', hidden)],
    when: [settings({ eligible: false }), buy('q', 100, '10.001', rpi)],
    gives: ['cancelled p 100 ineligible', 'rli none', 'rejected q unsupported'],
  });
});

describe('self-trade prevention', () => {
  const own = (selfTrade, terms = {}) => ({ selfTrade, ...hidden, ...terms });
  const book = (resting = 'cancel-newest') => [
    buy('a', 200, '10.02', own(resting)),
    buy('b', 500, '10.01', { ...hidden, ...other }),
  ];
  const fill = (qty) => `s takes ${qty} from b at 10.01 ranked`;
  const [a, s] = ['cancelled a 200 self-trade', (qty) => `cancelled s ${qty} self-trade`];

  for (const [mode, resting, qty, gives] of [
    ['cancel-newest', 'cancel-oldest', 300, [s(300)]],
    ['cancel-oldest', 'cancel-newest', 300, [a, fill(300)]],
    ['cancel-both', 'cancel-newest', 300, [a, s(300)]],
    ['cancel-smallest', 'cancel-newest', 100, [s(100)]],
    ['cancel-smallest', 'cancel-newest', 200, [a, s(200)]],
    ['cancel-smallest', 'cancel-newest', 300, [a, fill(300)]],
    ['decrement', 'decrement', 50, ['replaced a', s(50)]],
    ['decrement', 'cancel-newest', 50, [a, s(50)]],
    ['decrement', 'decrement', 200, [a, s(200)]],
    ['decrement', 'cancel-newest', 300, [a, 'replaced s', fill(100)]],
  ]) {
    scenario(`${mode} for ${qty} against ${resting} for 200`, {
      under,
      given: book(resting),
      when: [sell('s', qty, '10.01', own(mode))],
      gives,
    });
  }

  scenario('fill-or-kill and a minimum count only real shares, and change nothing when they fail', {
    under,
    given: book(),
    when: [
      sell('f', 600, '10.01', own('cancel-oldest', { tif: 'fok' })),
      sell('g', 300, '10.01', own('decrement', { tif: 'fok' })),
      sell('m', 300, '10.01', own('decrement', { minQty: 200, ...ioc })),
      sell('s', 500, '10.01', own('cancel-oldest', { tif: 'fok' })),
    ],
    gives: [
      'cancelled f 600 fill-or-kill',
      'cancelled g 300 fill-or-kill',
      'cancelled m 300 minimum-quantity',
      a,
      fill(500),
    ],
  });

  scenario('it needs both orders marked, and not in different groups', {
    under,
    given: [buy('a', 200, '10.02', own('cancel-both', { selfTradeGroup: 'A' }))],
    when: [
      sell('x', 1, '10.02'),
      sell('y', 1, '10.02', own('cancel-both', { selfTradeGroup: 'B' })),
      sell('s', 1, '10.02', own('cancel-newest')),
    ],
    gives: ['x takes 1 from a at 10.02 ranked', 'y takes 1 from a at 10.02 ranked', s(1)],
  });

  scenario('it takes the place of a step-up too', {
    given: [
      buy('e', 100, '10.001', { ...enhanced('0.03'), member: 'RETL', selfTrade: 'decrement' }),
      buy('b', 100, '10.01', hidden),
    ],
    when: [sell('s', 100, '10.00', { retail: 1, selfTrade: 'cancel-oldest' })],
    gives: ['cancelled e 100 self-trade', fill(100), 'rli none'],
  });
});

describe('breaks', () => {
  const traded = [
    buy('a', 100, '10.02', hidden),
    buy('b', 300, '10.01', hidden),
    sell('r', 200, '10.00', { retail: 1 }),
  ];
  const tradeBreak = (tradeId, symbol = 'ABC') => ({ type: 'break', symbol, tradeId });

  test('a trade is broken once, in its own symbol, and no shares return', () => {
    const engine = engineAfter(traded);
    const broken = {
      type: 'broken',
      seq: 6,
      tradeId: '5-1',
      symbol: 'ABC',
      qty: 100,
      price: 100_200,
      isRetail: true,
      improvement: 200,
    };
    expect(engine.apply(tradeBreak('5-1'))).toEqual([{ ...broken, low: 100_100, high: 100_100, last: 100_100 }]);
    const again = [tradeBreak('5-1'), tradeBreak('5-3'), tradeBreak('5-2', 'XYZ'), tradeBreak('05-2')];
    expect(again.map((command) => /already|no trade/.exec(engine.apply(command)[0].text)[0])).toEqual([
      'already',
      'no trade',
      'no trade',
      'no trade',
    ]);
    expect([engine.order('a'), engine.order('b').leaves]).toEqual([undefined, 200]);
  });

  test('a snapshot that lacks the earlier trades takes them from the day’s commands', () => {
    const engine = new Engine(RULEBOOKS['byx-2025']);
    const day = [rmo('approved'), settings({}), ...traded].map((command, at) => ({
      seq: at + 1,
      command,
      events: engine.apply(command),
    }));
    const { hasHistory: _, symbols, ...rest } = engine.snapshot();
    const released = { ...rest, symbols: symbols.map(({ trades: _trades, listed: _listed, ...symbol }) => symbol) };
    expect(Engine.restore(released, day).snapshot()).toEqual(engine.snapshot());
  });
});

test('on EDGX a routed Retail Order says that it is retail, unless its RMO opts out', () => {
  const routed = (rulebook, terms) =>
    engineAfter([], rulebook).apply(buy('r', 100, '10.05', { routable: true, ...terms }))[1];
  expect(routed('edgx-2026', { retail: 2 })).toMatchObject({ type: 'routed', retail: 2 });
  for (const event of [
    routed('edgx-2026', { retail: 2, routeAsRetail: false }),
    routed('edgx-2026', {}),
    routed('byx-2025', { retail: 2 }),
  ]) {
    expect([event.type, event.retail]).toEqual(['routed', undefined]);
  }
});

test.each([
  [member({ maxQty: -1, status: 'blocked' }), 'maxQty must be a whole number'],
  [member({ maxQty: 1.5 }), 'maxQty must be a whole number'],
  [member({ maxValue: '-1' }), 'maxValue cannot be negative'],
  [member({ maxValue: 'much' }), 'is not a decimal number'],
  [market({ collar: '-5', status: 'closed' }), 'collar must be a percentage'],
  [settings({ lowerBand: '10.10', upperBand: '10.00' }), 'lower band 10.10 would be above the upper band 10.00'],
  [settings({ lowerBand: '11.01', stale: true }), 'lower band 11.01 would be above the upper band 11.00'],
  [settings({ upperBand: '-1' }), 'upper band cannot be negative'],
  [settings({ upperBand: '10.00001' }), 'finer than $0.0001'],
  [{ type: 'cancel-all', member: '' }, 'member is empty'],
])('a bad value is rejected with its cause, and changes nothing: %j', (command, cause) => {
  const engine = engineAfter([settings({ upperBand: '11.00' }), buy('a', 100, '10.00')]);
  const before = engine.snapshot();
  expect(engine.apply(command)).toEqual([
    expect.objectContaining({ type: 'rejected', text: expect.stringContaining(cause) }),
  ]);
  expect(engine.snapshot()).toEqual({ ...before, seq: before.seq + 1 });
});
