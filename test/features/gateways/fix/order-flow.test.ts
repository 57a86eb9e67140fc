import { expect, test } from 'vitest';
import { FixMessage } from '../../../../app/protocol/fix/message.ts';
import { OrderFlow } from '../../../../app/protocol/fix/order-flow.ts';
import { buy } from './client.ts';

const request = (type: string, fields: string) => `35=${type}|49=acme|56=BYXX|60=20260410-14:00:00|${fields}`;
const report = (fields: string) => `35=8|49=BYXX|56=acme|60=20260410-14:00:01|${fields}`;

function read(...lines: string[]) {
  const flow = new OrderFlow<number>();
  const items = [...lines.flatMap((line, index) => flow.read(FixMessage.parse(line, '|'), index + 1)), ...flow.end()];
  return items.map((item) => item.command ?? item.report ?? item.why);
}

test('requests alone give commands, under the id of the chain’s first ClOrdID', () => {
  expect(read(request('D', buy('A', '10')), request('G', '11=B|41=A|38=50'), request('F', '11=C|41=B'))).toMatchObject([
    { type: 'order', id: 'acme:A', time: '2026-04-10T10:00:00.000-04:00' },
    { type: 'replace', id: 'acme:A', qty: 50 },
    { type: 'cancel', id: 'acme:A' },
  ]);
});

test('the gateway’s acknowledgement supplies the member, the port’s defaults and the time', () => {
  const [command] = read(request('D', buy('A', '10')), report('11=A|17=1-5-1|37=ACME:A|150=0|9416=P'));
  expect(command).toMatchObject({ id: 'ACME:A', member: 'ACME', retail: 1, time: '2026-04-10T10:00:01.000-04:00' });
});

test('a possible duplicate counts once, unless the first was refused', () => {
  const [first, again] = [request('D', buy('A', '10')), request('D', `97=Y|${buy('A', '10')}`)];
  expect(read(first, again)).toHaveLength(1);
  expect(read(first, report('11=A|17=1-R9|150=8|58=K: Too fast'), again)).toMatchObject([
    'The venue refused it: K: Too fast',
    { type: 'order' },
  ]);
});

test('a fill names its trade and its role, and a cancel by the venue is a command too', () => {
  const fill = report('11=A|17=1-7-2B|37=ACME:A|150=1|32=40|31=10.025|9730=AE');
  expect(
    read(fill, `43=Y|${fill}`, report('11=A|17=1-8-1|37=ACME:A|150=4|58=A: Cancelled on disconnect')),
  ).toMatchObject([
    { kind: 'fill', id: 'ACME:A', fill: { qty: 40, price: '10.025', tradeId: '1-7-2', role: 'maker', rpi: true } },
    { type: 'cancel', id: 'ACME:A' },
    { kind: 'cancelled' },
  ]);
});
