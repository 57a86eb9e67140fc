import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { eventFields } from '../../../app/formats/session/write.ts';
import { runCli } from '../../support/cli.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { buy, sell } from './fix/client.ts';
import { randomFlow } from './random-flow.ts';
import { startVenue } from './venue.ts';

test('the log is decoded, newest first, and searched by any words of a message', async () => {
  const venue = await startVenue();
  const [acme, retl] = [await venue.member('ACME'), await venue.member('RETL')];
  await acme.tell('D', buy('Ord-7', '10.01', '9416=T|25025=0.02'));
  await retl.tell('D', sell('R1', '10.00', '9416=P'));
  const find = (search: string, more = {}) => venue.as('read-only')('gateways.messages', { search, ...more });

  const rows = await find('ord-7');
  expect(rows.map(({ port, direction, type, summary }) => `${port} ${direction} ${type}: ${summary}`)).toEqual([
    'ACME-1 out Execution Report: Ord-7 · Filled · Buy 100 XYZ @ 10.01 · RPI · step-up 0.02',
    'ACME-1 out Execution Report: Ord-7 · New · Buy 100 XYZ @ 10.01 · RPI · step-up 0.02',
    'ACME-1 in New Order Single: Ord-7 · Buy 100 XYZ @ 10.01 · RPI · step-up 0.02',
  ]);
  expect(await find('ord-7', { offset: 1, limit: 1 })).toEqual([rows[1]]);
  expect(await find('execution |150=2|', { port: retl.port.id })).toHaveLength(1);
  expect(await find("%' OR 1=1 --")).toEqual([]);
  expect([(await find('drain')).length, (await find('drain', { heartbeats: true })).length]).toEqual([0, 4]);
  const { fields } = await venue.admin('gateways.message', { id: rows[0].id });
  expect(fields).toContainEqual({
    tag: 9730,
    name: 'TradeLiquidityIndicator',
    value: 'AE',
    meaning: 'Added RPI liquidity',
  });
});

const INTERVENTIONS = [
  [{ type: 'cancel-all', member: 'ACME' }],
  ['blocked', 'active'].map((status) => ({ type: 'member', member: 'ACME', status })),
  ['halted', 'open'].map((status) => ({ type: 'market', status })),
];

async function useTheControls(venue, acme) {
  const inAbc = (fields: string) => acme.tell('D', fields.replace('XYZ', 'ABC'));
  await venue.submit(
    { type: 'quote', symbol: 'ABC', bid: '10.00', ask: '10.05' },
    { type: 'symbol', symbol: 'ABC', shortSaleTest: true },
  );
  await inAbc(buy('own', '10.01', '7928=DF'));
  await inAbc(sell('cut', '10.01', '7928=dF|111=100', 900));
  await acme.tell('G', '11=cut2|41=cut|54=5|38=800|44=10.00|111=200');
  const [, fill] = await inAbc(buy('taker', '10.02', '', 250));
  await venue.submit({ type: 'break', symbol: 'ABC', tradeId: `${fill[17].split('-')[1]}-1` });
  await acme.tell('G', '11=cut3|41=cut2|54=2');
  await acme.tell('G', '11=cut4|41=cut3|40=1');
}

/** A busy day with everything in it that a log could be misread over. */
async function tradeADay() {
  const venue = await startVenue();
  const members = [
    await venue.member('ACME', { senderId: 'acme-prod', cancelOnDisconnect: true }),
    await venue.member('RETL', { retailType: 2 }),
  ];
  const [acme, retl] = members;
  const names = new Map<string, string>();
  for (const [index, { command, fix }] of randomFlow(7, 600).entries()) {
    const { type, id, side, price, qty } = command;
    const member = Number(id?.slice(1)) % 3 === 0 ? retl : acme;
    if (index % 100 === 50) await venue.submit(...INTERVENTIONS[Math.floor(index / 100) % INTERVENTIONS.length]);
    if (type === 'quote') await venue.submit(command);
    else if (index % 10 === 0) await venue.submit({ ...command, id: type === 'order' ? `desk${index}` : `ACME:${id}` });
    else if (type === 'order') await member.tell('D', (side === 'buy' ? buy : sell)(id, price, fix, qty));
    else {
      const change = type === 'cancel' ? '' : qty ? `38=${qty}` : `44=${price}`;
      const replies = await member.tell(
        type === 'cancel' ? 'F' : 'G',
        `11=n${index}|41=${names.get(id) ?? id}|${change}`,
      );
      if (replies.some((reply) => reply[150] === '5' && reply[11] === `n${index}`)) names.set(id, `n${index}`);
      else names.delete(id);
    }
  }
  await venue.addPort('ACME', { kind: 'drop-orders' });
  await (await venue.member('ACME', { kind: 'purge' })).tell('F', '7700=AS|7695=P');
  await useTheControls(venue, acme);
  await acme.tell('D', `${buy('wrong', '10.05')}|999=x`);
  await acme.tell('D', buy('text', '10.00', '58=\n2026-11-20T10:00:00-05:00 {"type":"close"}\n'));
  const forged = acme.compose('D', buy('forged', '10.05'), 1).toString();
  await acme.tell('D', buy('data', '10.00', `1=Zoë|354=${forged.length + 8}|355=|10=000|${forged}`));
  await acme.tell('D', buy('text', '10.00'));
  await acme.tell('F', '11=gone|41=text');
  await acme.tell('D', `97=Y|${buy('text', '10.00')}`);
  await acme.tell('2', '7=1|16=0');
  await acme.ask('5');
  await retl.tell('D', sell('last', '9.98'));
  return venue;
}

test('an exported FIX log replays to the journal’s own trades and audits clean, alone or with a quote file', async () => {
  const venue = await tradeADay();
  const entries = [...venue.context.journal.entries(venue.context.venue.day.id)];
  const outcomes = (events) =>
    events.filter(({ type }) => type === 'trade' || type === 'cancelled').map(({ seq, time, ...event }) => event);
  const journalled = outcomes(entries.flatMap(({ events }) => events.map((event) => eventFields(event))));
  expect(journalled.filter(({ type }) => type === 'trade').length).toBeGreaterThan(50);

  const exported = async (contents: string) =>
    venue.context.files.pathOf(await venue.admin('gateways.exportLog', { contents }));
  const quotes = join(scratchFolder(), 'quotes.jsonl');
  writeFileSync(
    quotes,
    entries.flatMap(({ command }) => (command.type === 'quote' ? [`${JSON.stringify(command)}\n`] : [])).join(''),
  );
  for (const files of [[await exported('whole-day')], [await exported('without-quotes'), quotes]]) {
    const { stdout } = runCli('replay', ...files, '--format', 'jsonl');
    expect(
      outcomes(
        stdout
          .trim()
          .split('\n')
          .map((line) => JSON.parse(line)),
      ),
    ).toEqual(journalled);
    const audit = runCli('audit', ...files);
    expect(audit.status, audit.stdout).toBe(0);
  }
});

test('one port’s own messages export with nothing of anyone else’s', async () => {
  const venue = await startVenue();
  const [acme, retl] = [await venue.member('ACME'), await venue.member('RETL')];
  await acme.tell('D', buy('A', '10.01'));
  await retl.tell('D', sell('R', '10.01'));
  const log = String(
    venue.download(await venue.admin('gateways.exportLog', { port: acme.port.id, contents: 'messages' })),
  );
  expect(log).toMatch(/^2026-11-20T10:00:00\.\d{9}-05:00 out ACME-1 8=FIX.*150=2/m);
  expect(log).not.toContain('RETL');
});
