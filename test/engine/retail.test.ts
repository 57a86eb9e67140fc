import { RULEBOOK_NAMES } from '../../engine/index.ts';
import { buy, cancel, enhanced, hidden, ioc, midpoint, quote, replace, rmo, rpi, scenario, sell } from './scenario.ts';

scenario('an RPI bid of 10.001 improves on a 10.00 NBB', {
  under: ['byx-2012', 'byx-2018', 'byx-2025', 'edgx-2026'],
  when: [buy('a', 100, '10.001', rpi), sell('s', 100, '10.00', { retail: 1 })],
  gives: ['rli buy', 's takes 100 from a at 10.001 ranked', 'rli none'],
});

scenario('RPI interest neither trades with other orders nor takes a resting Retail Order', {
  under: 'edgx-2026',
  given: [sell('resting', 100, '10.02', { ...hidden, retail: 2, tif: 'day' })],
  when: [buy('a', 100, '10.03', rpi), sell('s', 100, '10.00', ioc)],
  gives: ['rli buy', 'cancelled s 100 immediate'],
});

scenario('Type 1 stops at the NBB and never routes, while Type 2 goes on', {
  given: [buy('a', 100, '10.01', hidden), buy('b', 100, '10.00')],
  when: [
    sell('one', 300, '10.00', { retail: 1, routable: true }),
    sell('two', 300, '10.00', { retail: 2, routable: true }),
  ],
  gives: [
    'one takes 100 from a at 10.01 ranked',
    'cancelled one 200 immediate',
    'two takes 100 from b at 10.00 ranked',
    'routed two 200',
  ],
});

scenario('the NBBO met on arrival governs every fill', {
  given: [buy('shown', 100, '10.02'), buy('a', 100, '10.01', rpi)],
  when: [sell('s', 200, '10.00', { retail: 2 })],
  gives: ['s takes 100 from shown at 10.02 ranked', 'cancelled s 100 immediate', 'nbbo 10.00 x 10.05', 'rli buy'],
});

scenario('under the 2018 rule Type 2 takes RPI interest behind the NBB', {
  under: 'byx-2018',
  given: [buy('shown', 100, '10.02'), buy('a', 100, '10.01', rpi)],
  when: [sell('s', 200, '10.00', { retail: 2 })],
  gives: ['s takes 100 from shown at 10.02 ranked', 's takes 100 from a at 10.01 ranked', 'nbbo 10.00 x 10.05'],
});

scenario('under the other rules Type 2 leaves RPI interest at the NBB', {
  under: ['byx-2012', 'byx-2025', 'edgx-2026', 'nyse-107c'],
  given: [buy('a', 100, '10.00', rpi)],
  when: [sell('s', 100, '10.00', { retail: 2 })],
  gives: ['cancelled s 100 immediate'],
});

scenario('nothing improves with no NBB, or in a locked or crossed NBBO', {
  under: RULEBOOK_NAMES,
  given: [buy('a', 100, '10.03', rpi)],
  when: [
    quote(undefined, '10.05'),
    sell('s', 100, '10.00', { retail: 1 }),
    quote('10.02', '10.02'),
    sell('t', 100, '10.00', { retail: 1 }),
    quote('10.01', '10.00'),
    quote('10.00', '10.05'),
  ],
  gives: [
    'nbbo none x 10.05',
    'rli none',
    'cancelled s 100 immediate',
    'repriced a 10.02',
    'nbbo 10.02 x 10.02',
    'cancelled t 100 immediate',
    'repriced a 10.00',
    'nbbo 10.01 x 10.00',
    'repriced a 10.03',
    'nbbo 10.00 x 10.05',
    'rli buy',
  ],
});

scenario('the RLI names both sides, and the step-up does not count', {
  when: [
    buy('a', 100, '10.00', enhanced('0.02')),
    buy('b', 100, '10.001', rpi),
    sell('c', 100, '10.049', rpi),
    cancel('b'),
  ],
  gives: ['rli buy', 'rli both', 'cancelled b 100 requested', 'rli sell'],
});

scenario('a Retail midpoint peg takes the midpoint or better', {
  under: ['byx-2025', 'edgx-2026'],
  given: [buy('a', 100, '10.03', rpi), buy('b', 100, '10.02', rpi)],
  when: [sell('s', 200, undefined, { retail: 1, ...midpoint })],
  gives: ['s takes 100 from a at 10.03 ranked', 'cancelled s 100 immediate'],
});

scenario('before 2025 RPI interest never trades below $1.00, but hidden interest fills Type 1 there', {
  under: ['byx-2012', 'byx-2018'],
  given: [quote('0.50', '0.51'), buy('a', 100, '0.505', rpi), buy('b', 100, '0.502', hidden)],
  when: [sell('s', 200, '0.50', { retail: 1 }), sell('t', 100, '0.50', { retail: 2 })],
  gives: ['s takes 100 from b at 0.502 ranked', 'cancelled s 100 immediate', 'cancelled t 100 immediate'],
});

scenario('at $1.00 the price in question decides what improves', {
  given: [quote('0.9995', '1.02')],
  when: [buy('dollar', 100, '1.00', rpi), buy('under', 100, '0.9996', rpi), sell('s', 200, '0.9995', { retail: 1 })],
  gives: ['rli buy', 's takes 100 from under at 0.9996 ranked', 'cancelled s 100 immediate', 'rli none'],
  oneSided: true,
});

scenario('an RPI offer below $1.00 does not hide one above it', {
  under: 'byx-2018',
  given: [quote('0.98', '1.02')],
  when: [sell('under', 100, '0.99', rpi), sell('over', 100, '1.01', rpi), buy('b', 200, '1.02', { retail: 1 })],
  gives: ['rli sell', 'b takes 100 from over at 1.01 ranked', 'cancelled b 100 immediate', 'rli none'],
  oneSided: true,
});

scenario('NYSE fills RPI interest alone at one price, and Type 1 ends there', {
  under: 'nyse-107c',
  given: [buy('best', 100, '10.04', hidden), buy('a', 100, '10.03', rpi), buy('b', 100, '10.011', rpi)],
  when: [sell('s', 300, '10.00', { retail: 1 })],
  gives: [
    's takes 100 from a at 10.011 clearing',
    's takes 100 from b at 10.011 clearing',
    'cancelled s 100 immediate',
    'rli none',
  ],
});

scenario('after the clearing price Type 2 goes on level by level', {
  under: 'nyse-107c',
  given: [buy('best', 100, '10.04', hidden), buy('a', 100, '10.03', rpi), buy('b', 100, '10.00')],
  when: [sell('s', 300, '10.00', { retail: 2 })],
  gives: [
    's takes 100 from a at 10.03 clearing',
    's takes 100 from best at 10.04 ranked',
    's takes 100 from b at 10.00 ranked',
    'rli none',
  ],
});

scenario('a resting Retail Order that moves is not an incoming one', {
  under: 'edgx-2026',
  given: [sell('r', 100, undefined, { retail: 2, tif: 'day', ...midpoint }), buy('a', 100, '10.02', rpi)],
  when: [quote('10.00', '10.03')],
  gives: ['repriced r 10.015', 'nbbo 10.00 x 10.03'],
});

scenario('a replaced Retail Order is an incoming one', {
  under: 'edgx-2026',
  given: [sell('r', 100, '10.05', { retail: 2, tif: 'day' }), buy('a', 100, '10.02', rpi)],
  when: [replace('r', { price: '10.02' })],
  gives: ['replaced r', 'r takes 100 from a at 10.02 ranked', 'rli none'],
});

scenario('a member that ceases to be an RMO loses its resting Retail Orders only', {
  under: 'edgx-2026',
  given: [sell('r', 100, '10.05', { retail: 2, tif: 'day' }), sell('own', 100, '10.05', { member: 'RETL' })],
  when: [rmo('disqualified'), sell('s', 100, '10.00', { retail: 1 })],
  gives: ['cancelled r 100 not-rmo', 'rejected s not-rmo'],
});
