import { RULEBOOK_NAMES } from '../../engine/index.ts';
import {
  buy,
  cancel,
  enhanced,
  hidden,
  ioc,
  midpoint,
  quote,
  replace,
  rpi,
  scenario,
  sell,
  settings,
} from './scenario.ts';

scenario('nothing trades through the away quote, and a routable remainder leaves', {
  given: [buy('a', 100, '10.00'), buy('b', 100, '9.99')],
  when: [sell('s', 300, '9.98', { routable: true }), sell('t', 100), sell('u', 100, '10.04', { routable: true })],
  gives: ['s takes 100 from a at 10.00 ranked', 'routed s 200', 'cancelled t 100 immediate', 'nbbo 10.00 x 10.04'],
});

scenario('fill-or-kill counts reserve size, but not RPI interest or size behind the floor', {
  given: [buy('a', 300, '10.00', { maxFloor: 100 }), buy('b', 100, '10.01', rpi), buy('c', 100, '9.99')],
  when: [sell('s', 301, '9.99', { tif: 'fok', routable: true }), sell('t', 300, '9.99', { tif: 'fok' })],
  gives: ['cancelled s 301 fill-or-kill', 't takes 100 from a at 10.00 ranked', 't takes 200 from a at 10.00 ranked'],
});

scenario('a resting minimum passes over smaller orders, and asks no more than is left', {
  given: [buy('a', 500, '10.02', { ...hidden, minQty: 300 }), buy('b', 100, '10.01', hidden)],
  when: [sell('s', 100, '10.00'), sell('t', 300, '10.00'), sell('u', 200, '10.00')],
  gives: [
    's takes 100 from b at 10.01 ranked',
    't takes 300 from a at 10.02 ranked',
    'u takes 200 from a at 10.02 ranked',
  ],
});

scenario('a non-displayed order whose minimum fails ranks at the locking price', {
  given: [sell('small', 100, '10.02', hidden), buy('a', 500, '10.04', { ...hidden, minQty: 300 })],
  when: [sell('s', 500, '10.00')],
  gives: ['s takes 500 from a at 10.02 ranked'],
});

scenario('a bid replaced to the offer’s price trades at once', {
  under: RULEBOOK_NAMES,
  given: [buy('a', 100, '10.01'), sell('s', 100, '10.03')],
  when: [replace('a', { price: '10.03' })],
  gives: ['replaced a', 'a takes 100 from s at 10.03 ranked', 'nbbo 10.00 x 10.05'],
});

scenario('a cut in size keeps the place, and a larger size loses it', {
  given: [
    buy('a', 100, '10.00'),
    buy('b', 300, '10.00'),
    buy('c', 100, '10.00'),
    replace('a', { qty: 200 }),
    replace('b', { qty: 50, price: '10.00' }),
  ],
  when: [sell('s', 200, '10.00')],
  gives: [
    's takes 50 from b at 10.00 ranked',
    's takes 100 from c at 10.00 ranked',
    's takes 50 from a at 10.00 ranked',
  ],
});

scenario('a cut may take away a whole reserve', {
  given: [buy('a', 300, '10.00', { maxFloor: 100 }), replace('a', { qty: 80 })],
  when: [sell('s', 200, '10.00', ioc)],
  gives: ['s takes 80 from a at 10.00 ranked', 'cancelled s 120 immediate'],
});

scenario('a replace to the filled quantity cancels the order', {
  given: [buy('a', 300, '10.00'), sell('s', 100, '10.00')],
  when: [replace('a', { qty: 100 }), cancel('a')],
  gives: ['cancelled a 200 replaced-to-filled', 'rejected a unknown-order'],
});

scenario('an id is free again once its order is done', {
  given: [buy('a', 100, '10.00')],
  when: [buy('a', 100, '10.00'), cancel('a'), buy('a', 100, '10.01')],
  gives: ['rejected a duplicate-id', 'cancelled a 100 requested', 'nbbo 10.01 x 10.05'],
});

scenario('a halt allows only cancels', {
  given: [buy('a', 100, '10.00'), settings({ status: 'halted' })],
  when: [sell('s', 100, '10.00'), replace('a', { qty: 50 }), cancel('a')],
  gives: ['rejected s halted', 'rejected a halted', 'cancelled a 100 requested'],
});

scenario('in a halt pegs follow the quote, and trade when it ends', {
  given: [buy('a', 100, undefined, midpoint), sell('s', 100, '10.03', hidden), settings({ status: 'halted' })],
  when: [quote('10.02', '10.05'), settings({ status: 'trading' })],
  gives: ['repriced a 10.035', 'nbbo 10.02 x 10.05', 'a takes 100 from s at 10.03 ranked'],
});

scenario('the close cancels every resting order', {
  given: [buy('a', 100, '10.01'), buy('b', 100, '10.02', rpi), sell('c', 100, undefined, midpoint)],
  when: [{ type: 'close' }],
  gives: ['cancelled a 100 close', 'cancelled b 100 close', 'cancelled c 100 close', 'nbbo 10.00 x 10.05', 'rli none'],
});

scenario('a price of 712,345.67 stays exact', {
  given: [
    quote('712345.66', '712345.69'),
    buy('a', 100, '712345.67', hidden),
    buy('b', 100, '712345.661', enhanced('0.02')),
  ],
  when: [sell('s', 200, '712345.66', { retail: 1 })],
  gives: ['s takes 100 from b at 712345.675 step-up', 's takes 100 from a at 712345.67 ranked', 'rli none'],
});
