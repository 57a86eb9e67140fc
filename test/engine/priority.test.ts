import { RULEBOOK_NAMES } from '../../engine/index.ts';
import { buy, cancel, hidden, ioc, midpoint, quote, rpi, scenario, sell, settings } from './scenario.ts';

scenario('ids that look like falling numbers keep time order', {
  under: RULEBOOK_NAMES,
  given: [buy('30', 100, '10.00'), buy('20', 100, '10.00'), buy('10', 100, '10.00')],
  when: [sell('s', 250, '10.00')],
  gives: [
    's takes 100 from 30 at 10.00 ranked',
    's takes 100 from 20 at 10.00 ranked',
    's takes 50 from 10 at 10.00 ranked',
  ],
});

scenario('a partly filled order keeps its place', {
  given: [buy('a', 300, '10.00'), buy('b', 100, '10.00'), sell('s', 100, '10.00')],
  when: [sell('t', 250, '10.00')],
  gives: ['t takes 200 from a at 10.00 ranked', 't takes 50 from b at 10.00 ranked'],
});

scenario('at one price the bands go before time', {
  under: 'edgx-2026',
  given: [
    quote('10.00', '10.10'),
    buy('mid', 100, '10.00', midpoint),
    buy('primary', 100, undefined, { peg: 'primary' }),
    buy('hidden', 100, '10.00', hidden),
    buy('shown', 200, '10.00', { maxFloor: 100 }),
    buy('first', 200, '10.00', { retail: 2, tif: 'day', retailPriority: true, maxFloor: 100 }),
  ],
  when: [sell('s', 700, '10.00')],
  gives: [
    's takes 100 from first at 10.00 ranked',
    's takes 100 from shown at 10.00 ranked',
    's takes 100 from hidden at 10.00 ranked',
    's takes 100 from primary at 10.00 ranked',
    's takes 100 from mid at 10.00 ranked',
    's takes 100 from first at 10.00 ranked',
    's takes 100 from shown at 10.00 ranked',
  ],
});

scenario('an RPI limit order shares a band with non-displayed limit orders', {
  given: [buy('a', 100, '10.02', hidden), buy('b', 100, '10.02', rpi), buy('c', 100, '10.02', hidden)],
  when: [sell('s', 300, '10.00', { retail: 1 })],
  gives: [
    's takes 100 from a at 10.02 ranked',
    's takes 100 from b at 10.02 ranked',
    's takes 100 from c at 10.02 ranked',
    'rli none',
  ],
});

scenario('executable price goes before ranked price', {
  given: [
    sell('offer', 100, '10.05'),
    buy('locked', 100, '10.05', rpi),
    buy('between', 100, '10.048', rpi),
    buy('level', 100, '10.045', rpi),
  ],
  when: [sell('s', 300, '10.00', { retail: 1 })],
  gives: [
    's takes 100 from between at 10.048 ranked',
    's takes 100 from locked at 10.045 half-tick',
    's takes 100 from level at 10.045 ranked',
    'rli none',
  ],
});

scenario('an odd-lot offer also sets the half tick, for an order ranked through it', {
  given: [sell('odd', 10, '10.02'), buy('a', 100, '10.04', rpi)],
  when: [sell('s', 100, '10.00', { retail: 1 })],
  gives: ['s takes 100 from a at 10.015 half-tick', 'rli none'],
});

scenario('half of a $0.005 tick is $0.0025', {
  given: [settings({ tick: '0.005' }), sell('offer', 100, '10.025'), buy('a', 100, '10.025', rpi)],
  when: [sell('s', 100, '10.00', { retail: 1 })],
  gives: ['s takes 100 from a at 10.0225 half-tick', 'rli none'],
});

scenario('below $1.00 an order that locks the displayed offer does not trade', {
  given: [quote('0.50', '0.51'), sell('offer', 100, '0.505'), buy('a', 100, '0.505', rpi), buy('b', 100, '0.501', rpi)],
  when: [sell('s', 200, '0.50', { retail: 1 })],
  gives: ['s takes 100 from b at 0.501 ranked', 'cancelled s 100 immediate'],
});

scenario('a reserve order refills once the incoming order is done, and takes a new time', {
  given: [buy('a', 500, '10.00', { maxFloor: 100 }), buy('b', 200, '10.00')],
  when: [sell('s', 150, '10.00'), sell('t', 300, '10.00')],
  gives: [
    's takes 100 from a at 10.00 ranked',
    's takes 50 from b at 10.00 ranked',
    't takes 150 from b at 10.00 ranked',
    't takes 100 from a at 10.00 ranked',
    't takes 50 from a at 10.00 ranked',
  ],
});

scenario('reserve orders that refill together show their size again, in the same order', {
  given: [
    buy('a', 300, '10.01', { maxFloor: 100 }),
    buy('b', 300, '10.01', { maxFloor: 100 }),
    sell('s', 200, '10.01'),
  ],
  when: [sell('t', 100, '10.01'), cancel('a'), cancel('b')],
  gives: [
    't takes 100 from a at 10.01 ranked',
    'cancelled a 100 requested',
    'cancelled b 200 requested',
    'nbbo 10.00 x 10.05',
  ],
});

scenario('discretion is used only with no head, earliest first, and only as far as the floor', {
  given: [
    buy('a', 100, '10.00', { discretion: '0.03' }),
    buy('b', 100, '10.01', { ...hidden, discretion: '0.04' }),
    buy('head', 100, '10.02', hidden),
  ],
  when: [sell('s', 300, '10.02')],
  gives: [
    's takes 100 from head at 10.02 ranked',
    's takes 100 from a at 10.02 discretion',
    's takes 100 from b at 10.02 discretion',
  ],
});

scenario('discretion stops short of this book’s displayed offer', {
  given: [sell('odd', 10, '10.03'), buy('a', 100, '10.00', { discretion: '0.09' })],
  when: [sell('s', 100, '10.03', ioc)],
  gives: ['cancelled s 100 immediate'],
});

scenario('discretion goes no higher than the NBO', {
  given: [buy('a', 100, '10.00', { discretion: '0.09' })],
  when: [sell('s', 50, '10.06', ioc), sell('t', 50, '10.05', ioc)],
  gives: ['cancelled s 50 immediate', 't takes 50 from a at 10.05 discretion'],
});

scenario('supplemental pegs come last, for a routable order that they can fill in full', {
  given: [
    buy('a', 100, undefined, { peg: 'supplemental' }),
    buy('b', 100, undefined, { peg: 'supplemental' }),
    buy('range', 50, '9.99', { discretion: '0.01' }),
  ],
  when: [
    sell('s', 200, '10.00', { routable: true }),
    sell('big', 51, '10.00', { routable: true }),
    sell('home', 50, '10.00', ioc),
  ],
  gives: [
    's takes 50 from range at 10.00 discretion',
    's takes 100 from a at 10.00 ranked',
    's takes 50 from b at 10.00 ranked',
    'routed big 51',
    'cancelled home 50 immediate',
  ],
});
