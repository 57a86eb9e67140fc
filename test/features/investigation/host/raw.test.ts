import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { BOE3 } from '../../../../app/protocol/boe/v3.ts';
import { packagePath } from '../../../../app/runtime/paths.ts';
import { asBoe, asFix } from '../../../formats/orders/writers.ts';
import { startHost } from '../../../support/host.ts';
import { endDay } from '../../sealing/support.ts';
import { tradeTheMorning } from '../member-call.ts';
import { settled } from '../support.ts';

const fixture = (name: string) => readFileSync(packagePath(`test/fixtures/order-logs/${name}`));
const valuesOf = ({ fields }) => Object.fromEntries(fields.map(({ name, value }) => [name, value]));

const time = 1_774_015_200_000_000_000n;
const ORDERS = [...'abcde'].map((ClOrdID) => {
  const terms = { Symbol: 'ABC', Side: '1', OrderQty: '100', Price: '10', ClearingFirm: 'ACME', ClOrdID };
  return { kind: 'new', isRequest: true, member: 'ACME', time, arrival: time, terms };
});

test('each kind of file gives the message or line behind a step, with its fields named', async () => {
  const host = await startHost();
  const call = host.as('desk');
  const rawOf = async (name: string, content, text?: string) => {
    const id = await call('investigation.openFiles', { files: [await host.upload(name, content)] });
    const { summary } = await settled(call);
    const { seq } = text
      ? await call('investigation.seek', { id, target: { kind: 'text', text } })
      : { seq: summary.steps };
    return call('investigation.raw', { id, seq });
  };
  const logs = {
    'fix.log.gz': gzipSync(fixture('base/fix.log')),
    'logs.zip': Buffer.from(zipSync({ 'day/fix.log': fixture('base/fix.log') })),
    'fix.pcap': fixture('fix-pcap/fix.pcap'),
  };
  for (const [name, content] of Object.entries(logs)) {
    const [message] = (await rawOf(name, content, 'm1')).messages;
    expect(message).toMatchObject({ title: 'New Order Single', raw: expect.stringContaining('|11=m1|') });
    expect(message.fields).toContainEqual({ tag: 9416, name: 'ExtExecInst', value: 'T', meaning: 'RPI' });
  }

  const store = await rawOf(
    'store.body',
    asFix(ORDERS)
      .map(({ text }) => text)
      .join(''),
    'd',
  );
  expect([valuesOf(store.messages[0]).ClOrdID, store.note]).toEqual(['d', expect.stringMatching(/^5 messages/)]);
  const boe = await rawOf('acme.boe', Buffer.concat(asBoe(ORDERS, BOE3).map(({ bytes }) => bytes)), 'c');
  expect(boe.messages).toMatchObject([{ title: 'New Order', raw: expect.stringMatching(/^b0 e3 /) }]);
  expect(valuesOf(boe.messages[0])).toMatchObject({ ClOrdID: 'c', OrderQty: '100' });

  const row = await rawOf('quotes.csv', fixture('base/quotes.csv'));
  expect(valuesOf(row.messages[0])).toMatchObject({ symbol: 'ABC', bid: '10.00', ask: '10.05' });
  const line = await rawOf('day.jsonl', '\n{"type":"quote","symbol":"ABC","bid":10.10}\n');
  expect([line.origin, valuesOf(line.messages[0]).bid]).toEqual(['day.jsonl, line 2', '10.10']);
});

test('a journal step gives its port’s request and the replies, before and after the day is sealed', async () => {
  const host = await startHost();
  const call = host.as('administrator');
  await tradeTheMorning(host);
  const dayId = await endDay(host);
  for (const isSealed of [false, true]) {
    if (isSealed) await call('sealing.seal', {});
    const id = await call('investigation.openDay', { dayId });
    await settled(call);
    const { seq } = await call('investigation.seek', { id, target: { kind: 'text', text: 'r2' } });
    const [trade, quote] = await Promise.all([seq, seq + 1].map((at) => call('investigation.raw', { id, seq: at })));
    expect(trade.messages.map(({ title }) => title).toSorted()).toEqual([
      'Command',
      'Execution Report, to port ACME',
      'Execution Report, to port RETL',
      'Execution Report, to port RETL',
      'New Order Single, from port RETL',
    ]);
    expect(valuesOf(trade.messages[0]).ClOrdID).toBe('r2');
    expect(quote.messages).toMatchObject([{ title: 'Command', raw: expect.stringContaining('"quote"') }]);
  }
});
