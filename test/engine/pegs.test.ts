import { buy, hidden, ioc, midpoint, quote, rpi, scenario, sell, settings } from './scenario.ts';

scenario('the book’s own bid joins the NBBO once its size, summed from the top, is a round lot', {
  when: [buy('a', 60, '10.03'), buy('b', 40, '10.02'), settings({ roundLot: 40 })],
  gives: ['nbbo 10.02 x 10.05', 'nbbo 10.03 x 10.05'],
});

scenario('a primary peg follows the NBB as far as its limit, and back', {
  given: [buy('a', 100, '10.02', { ...rpi, peg: 'primary', offset: '0.003' })],
  when: [quote('10.01', '10.05'), quote('10.02', '10.05'), quote('10.03', '10.05'), quote('10.01', '10.05')],
  gives: [
    'repriced a 10.013',
    'nbbo 10.01 x 10.05',
    'repriced a 10.02',
    'nbbo 10.02 x 10.05',
    'rli none',
    'nbbo 10.03 x 10.05',
    'repriced a 10.013',
    'nbbo 10.01 x 10.05',
    'rli buy',
  ],
});

scenario('a midpoint between two $0.0001 steps goes to the less aggressive one', {
  given: [quote('0.5000', '0.5003'), buy('a', 100, undefined, midpoint)],
  when: [sell('s', 100, '0.50')],
  gives: ['s takes 100 from a at 0.5001 ranked'],
});

scenario('a midpoint-inside peg takes the less aggressive of the midpoint and a tick inside', {
  given: [buy('a', 200, undefined, { peg: 'midpoint-inside' })],
  when: [sell('s', 100, '10.00'), quote('10.00', '10.01')],
  gives: ['s takes 100 from a at 10.01 ranked', 'repriced a 10.005', 'nbbo 10.00 x 10.01'],
});

scenario('a peg waits while its reference is missing or the NBBO is crossed, and trades in a locked one', {
  given: [buy('a', 100, undefined, midpoint)],
  when: [
    quote('10.00'),
    sell('s', 100, '10.00', ioc),
    quote('10.03', '10.02'),
    sell('t', 100, '10.00', ioc),
    quote('10.02', '10.02'),
    sell('u', 100, '10.00'),
  ],
  gives: [
    'repriced a none',
    'nbbo 10.00 x none',
    'cancelled s 100 immediate',
    'nbbo 10.03 x 10.02',
    'cancelled t 100 immediate',
    'repriced a 10.02',
    'nbbo 10.02 x 10.02',
    'u takes 100 from a at 10.02 ranked',
  ],
});

scenario('a non-displayed order ranks no higher than the NBO, and moves back as it allows', {
  given: [buy('a', 100, '10.07', hidden)],
  when: [quote('10.00', '10.06'), quote('10.00', '10.09'), quote('10.00', '10.10')],
  gives: ['repriced a 10.06', 'nbbo 10.00 x 10.06', 'repriced a 10.07', 'nbbo 10.00 x 10.09', 'nbbo 10.00 x 10.10'],
});

scenario('with slide: cancel it is cancelled if it would cross the NBO, but not if it would lock it', {
  when: [
    buy('a', 100, '10.06', { ...hidden, slide: 'cancel' }),
    buy('b', 100, '10.05', { ...hidden, slide: 'cancel' }),
  ],
  gives: ['cancelled a 100 would-lock-or-cross'],
});

scenario('orders that move take a new time, and keep their order', {
  given: [
    buy('a', 100, '10.03', hidden),
    buy('b', 100, '10.03', hidden),
    buy('still', 100, '10.02', hidden),
    quote('10.00', '10.02'),
  ],
  when: [sell('s', 300, '10.00')],
  gives: [
    's takes 100 from still at 10.02 ranked',
    's takes 100 from a at 10.02 ranked',
    's takes 100 from b at 10.02 ranked',
  ],
});

scenario('an order that moves onto contra interest trades as an incoming one would', {
  given: [buy('a', 100, undefined, midpoint), sell('s', 100, '10.03', hidden)],
  when: [quote('10.02', '10.05')],
  gives: ['repriced a 10.035', 'a takes 100 from s at 10.03 ranked', 'nbbo 10.02 x 10.05'],
});

scenario('a Post Only order that moves onto contra interest only locks it', {
  given: [buy('a', 100, undefined, { ...midpoint, postOnly: true }), sell('s', 100, '10.03', hidden)],
  when: [quote('10.03', '10.09')],
  gives: ['repriced a 10.03', 'nbbo 10.03 x 10.09'],
});

scenario('no order trades at a price that the same quote has made stale', {
  given: [buy('a', 100, '10.04', { peg: 'primary' }), sell('s', 100, undefined, midpoint)],
  when: [quote('10.04', '10.10')],
  gives: ['repriced a 10.04', 'repriced s 10.07', 'nbbo 10.04 x 10.10'],
});
