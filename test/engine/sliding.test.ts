import { buy, cancel, hidden, ioc, midpoint, quote, scenario, sell } from './scenario.ts';

scenario('a slid order ranks at the locking price and shows a tick back', {
  when: [buy('a', 200, '10.07'), sell('s', 100, '10.05')],
  gives: ['nbbo 10.04 x 10.05', 's takes 100 from a at 10.05 ranked'],
});

scenario('Price Adjust ranks it a tick back too', {
  when: [buy('a', 200, '10.07', { slide: 'adjust' }), sell('s', 100, '10.05', ioc), sell('t', 100, '10.04')],
  gives: ['nbbo 10.04 x 10.05', 'cancelled s 100 immediate', 't takes 100 from a at 10.04 ranked'],
});

scenario('with slide: cancel it is cancelled', {
  when: [buy('a', 100, '10.05', { slide: 'cancel' })],
  gives: ['cancelled a 100 would-lock-or-cross'],
});

scenario('when the quote moves off, either kind goes once to the locking price', {
  given: [buy('a', 100, '10.09'), buy('b', 100, '10.09', { slide: 'adjust' })],
  when: [quote('10.00', '10.07'), quote('10.00', '10.10')],
  gives: ['repriced a 10.05', 'repriced b 10.05', 'nbbo 10.05 x 10.07', 'nbbo 10.05 x 10.10'],
});

scenario('an order that is shown again trades with what it meets', {
  given: [buy('a', 100, '10.05', { slide: 'adjust' }), sell('s', 100, '10.05')],
  when: [quote('10.00', '10.07')],
  gives: ['repriced a 10.05', 'a takes 100 from s at 10.05 ranked', 'nbbo 10.00 x 10.07'],
});

scenario('a tick back from $1.00 is $0.9999', {
  given: [quote('0.99', '1.00')],
  when: [buy('a', 100, '1.00')],
  gives: ['nbbo 0.9999 x 1.00'],
  oneSided: true,
});

scenario('there is no tick back from $0.0001', {
  given: [quote(undefined, '0.0001')],
  when: [buy('a', 100, '0.0001')],
  gives: ['cancelled a 100 would-lock-or-cross'],
  oneSided: true,
});

scenario('a displayed order stands when the away quote locks it, and slides while it is crossed', {
  given: [buy('a', 100, '10.03')],
  when: [quote('10.00', '10.03'), quote('10.00', '10.02'), quote('10.00', '10.05')],
  gives: ['nbbo 10.03 x 10.03', 'repriced a 10.02', 'nbbo 10.01 x 10.02', 'repriced a 10.03', 'nbbo 10.03 x 10.05'],
});

scenario('while the away quote is crossed, a fill is held only to the side traded against', {
  given: [buy('a', 100, '10.04'), buy('b', 100, '10.02'), quote('10.03', '10.01')],
  when: [sell('s', 200, '10.00', ioc)],
  gives: ['s takes 100 from a at 10.04 ranked', 'cancelled s 100 immediate', 'nbbo 10.03 x 10.01'],
});

scenario('Post Only takes only at a cent or more better than its own price', {
  given: [sell('a', 100, '10.02', hidden), sell('b', 100, '10.03', hidden)],
  when: [buy('p', 200, '10.03', { postOnly: true })],
  gives: ['p takes 100 from a at 10.02 ranked', 'nbbo 10.03 x 10.05'],
});

scenario('Post Only ranks at the price of non-displayed interest that it would cross', {
  given: [sell('a', 100, undefined, midpoint), buy('p', 100, '10.03', { ...hidden, postOnly: true })],
  when: [sell('s', 100, '10.00')],
  gives: ['s takes 100 from p at 10.025 ranked'],
});

scenario('a displayed Post Only order that would lock this book’s quote is cancelled, unless it adjusts', {
  given: [sell('offer', 100, '10.03')],
  when: [
    buy('p', 100, '10.03', { postOnly: true }),
    buy('q', 100, '10.03', { postOnly: true, slide: 'adjust' }),
    cancel('offer'),
  ],
  gives: [
    'cancelled p 100 post-only',
    'nbbo 10.02 x 10.03',
    'cancelled offer 100 requested',
    'repriced q 10.03',
    'nbbo 10.03 x 10.05',
  ],
});

scenario('a non-displayed one locks that quote, unless it has slide: cancel', {
  given: [sell('offer', 100, '10.03')],
  when: [
    buy('p', 100, '10.03', { ...hidden, postOnly: true }),
    buy('q', 100, '10.03', { ...hidden, postOnly: true, slide: 'cancel' }),
    sell('s', 100, '10.02'),
  ],
  gives: ['cancelled q 100 post-only', 's takes 100 from p at 10.025 half-tick'],
});

scenario('a slid Post Only order is cancelled rather than shown at this book’s offer', {
  given: [buy('p', 100, '10.05', { postOnly: true }), sell('offer', 100, '10.05', { postOnly: true })],
  when: [quote('10.00', '10.07')],
  gives: ['cancelled p 100 post-only', 'nbbo 10.00 x 10.05'],
});

scenario('on EDGX Post Only takes liquidity below $1.00', {
  under: 'edgx-2026',
  given: [quote('0.50', '0.51'), sell('a', 100, '0.505', hidden)],
  when: [buy('p', 100, '0.505', { postOnly: true })],
  gives: ['p takes 100 from a at 0.505 ranked'],
});
