import { expect, test } from 'vitest';
import { FixMessage } from '../../../../app/protocol/fix/message.ts';
import { readTerms } from '../../../../app/protocol/fix/requests.ts';
import { orderCommand, replaceCommand } from '../../../../app/protocol/orders/commands.ts';

const terms = (fields: string) => readTerms(FixMessage.parse(fields, '|'));
const BASE = terms('11=A|55=XYZ|54=1|38=100|40=2|44=10.01');
const order = (fields: string) => orderCommand('ACME', { ...BASE, ...terms(fields) });

test.each([
  ['38=0100.00|44=010.0100', {}],
  ['40=1', { price: undefined }],
  ['54=5', { side: 'sell', short: 'short' }],
  ['54=6', { side: 'sell', short: 'exempt' }],
  ['7928=NF', { selfTrade: 'cancel-newest' }],
  ['7928=OM', { selfTrade: 'cancel-oldest' }],
  ['7928=BX', { selfTrade: 'cancel-both' }],
  ['7928=SF', { selfTrade: 'cancel-smallest' }],
  ['7928=dFa', { selfTrade: 'decrement', selfTradeGroup: 'a' }],
  ['59=X', { tif: 'day' }],
  ['55=BRK|65=A', { symbol: 'BRK.A' }],
  ['59=1', { tif: 'day' }],
  ['59=3|110=50', { tif: 'ioc', minQty: 50 }],
  ['59=4', { tif: 'fok' }],
  ['9416=P|47=R', { retail: 1, capacity: 'riskless' }],
  ['9416=R|9732=R', { retail: 2, attributed: true }],
  ['9416=X', { retail: 2, retailPriority: true }],
  ['9416=T|25025=0.000', { rpi: true }],
  ['9416=T|25025=99.999', { rpi: true, stepUp: '99.999' }],
  ['9416=T|40=P|18=R|211=0.001', { rpi: true, peg: 'primary', offset: '0.001' }],
  ['9416=T|40=P|18=R|211=-0.001|54=2', { rpi: true, peg: 'primary', offset: '0.001', side: 'sell' }],
  ['40=P|18=R|211=0.01|54=2', { peg: 'primary', offset: '-0.01', side: 'sell' }],
  ['40=P|18=M|44=0', { peg: 'midpoint', price: undefined }],
  ['40=P|18=L', { peg: 'midpoint-inside' }],
  ['40=P|18=U', { peg: 'supplemental' }],
  ['9622=0.02|111=10', { discretion: '0.02', maxFloor: 10 }],
  ['111=0', {}],
  ['9479=I', { display: false }],
  ['9479=P', { slide: 'adjust' }],
  ['9479=r', { display: false, slide: 'cancel' }],
  ['9303=P', { postOnly: true }],
  ['9303=RL', { routable: true }],
  ['1=Desk 7', { account: 'Desk 7' }],
])('%s', (fields, meaning) => {
  const plain = { type: 'order', id: 'ACME:A', member: 'ACME', symbol: 'XYZ', side: 'buy', qty: 100, price: '10.01' };
  expect(order(fields)).toEqual({ ...plain, ...meaning });
});

test.each([
  ['40=3|99=10', /StopPx is not supported/],
  ['7928=ZF', /PreventMatch Z is not supported/],
  ['59=7', /TimeInForce 7 is not supported/],
  ['18=constructor', /ExecInst constructor is not supported/],
  ['40=P', /needs ExecInst/],
  ['38=1.5', /whole number/],
  ['44=ten', /not a number/],
  ['9416=T|9479=V', /never displayed/],
])('%s is refused', (fields, message) => {
  expect(() => order(fields)).toThrow(message);
});

test('a replace may repeat the order’s other terms, and may not change them', () => {
  const entered = { ...BASE, ...terms('9416=T|25025=0.02') };
  const replace = (fields: string) => replaceCommand('ACME:A', terms(fields), entered);
  expect(replace('38=200|40=2|54=1|111=0|25025=0.020')).toEqual({ type: 'replace', id: 'ACME:A', qty: 200 });
  expect(() => replace('38=200|25025=0.03')).toThrow(/cannot change StepUpAmount/);
  expect(() => replace('38=200|54=2')).toThrow(/Side is 1/);
  expect(() => replace('40=2')).toThrow(/needs OrderQty or Price/);
});

test.each([
  ['', '9303=B|9479=V|9416=N|59=1', {}],
  ['9416=T', '9479=I', {}],
  ['40=P|18=M', '40=2|9479=I', {}],
  ['111=10', '111=20', { maxFloor: 20 }],
  ['111=10', '111=0', {}],
  ['', '40=1|44=10.01', { toMarket: true }],
  ['54=2', '54=5', { short: 'short' }],
  ['54=6', '54=2', { short: 'long' }],
  ['55=BRK|65=B', '55=BRK.B', {}],
])('an order with "%s" takes a replace with "%s"', (entered, fields, meaning) => {
  const command = replaceCommand('A', terms(`38=200|${fields}`), { ...BASE, TimeInForce: '0', ...terms(entered) });
  expect(command).toEqual({ type: 'replace', id: 'A', qty: 200, ...meaning });
});

test.each(['55=BRK|65=A', '55=BRK A', '65=A', '55=XYZ'])('a replace naming %s does not reach BRK B', (fields) => {
  expect(() => replaceCommand('A', terms(`44=9|${fields}`), { ...BASE, ...terms('55=BRK|65=B') })).toThrow(/BRK.B/);
});
