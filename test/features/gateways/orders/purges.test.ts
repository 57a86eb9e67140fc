import { describe, expect, test } from 'vitest';
import { order } from '../../controls/support.ts';
import { boePort, V2, V3 } from '../boe/client.ts';
import { buy } from '../fix/client.ts';
import { startVenue } from '../venue.ts';

const inAbc = (fields: string) => fields.replace('XYZ', 'ABC');

async function startPurge() {
  const venue = await startVenue();
  return { ...venue, acme: await venue.member('ACME'), purge: await venue.member('ACME', { kind: 'purge' }) };
}

test('a purge takes all of a member’s orders in one command, and reports each on its own port', async () => {
  const { acme, purge, member, submit, resting, context } = await startPurge();
  const [second, beta] = [await member('ACME'), await member('BETA')];
  await acme.tell('D', buy('A', '10.00'));
  await second.tell('D', buy('B', '10.00'));
  await beta.tell('D', buy('C', '10.00'));
  await submit(order('desk', 'buy', '10.00', { member: 'ACME' }));
  const { seq } = context.venue.engine;

  expect(await purge.tell('F', '7700=AB|7695=P1')).toMatchObject([
    { 35: '8', 20: '3', 150: 'M', 7695: 'P1', 7696: '3' },
  ]);
  expect(context.venue.engine.seq).toBe(seq + 1);
  expect(resting()).toEqual(['BETA:C']);
  expect(await acme.drain()).toMatchObject([{ 11: 'A', 150: '4', 58: 'U: Cancelled by your purge' }]);
  expect(await second.drain()).toMatchObject([{ 11: 'B', 150: '4' }]);

  await acme.tell('D', buy('D', '10.00'));
  expect(await purge.tell('F', '97=Y|7700=AB|7695=P1')).toEqual([]);
  expect(resting()).toContain('ACME:D');
});

test('it filters by symbol or by risk groups, and answers in the style that was asked for', async () => {
  const { acme, purge, resting } = await startPurge();
  await acme.tell('D', inAbc(buy('A', '10.00')));
  for (const group of [1, 2, 3]) await acme.tell('D', buy(`G${group}`, '10.00', `7699=${group}`));
  expect(await purge.tell('F', '7700=A|55=ABC')).toEqual([]);
  expect(await acme.drain()).toMatchObject([{ 11: 'A', 150: '4' }]);
  expect(await purge.tell('F', '7700=AS|7695=P|7698=2|7699=1|7699=3')).toMatchObject([{ 7696: '2' }]);
  expect(await acme.drain()).toEqual([]);
  expect(resting()).toEqual(['ACME:G2']);
});

test.each([
  ['', 'f', 'F', 'all orders'],
  ['55=XYZ', 's', 'S', 'symbol XYZ'],
  ['7699=7', 'f', 'C', 'risk group 7'],
])(
  'a lockout with "%s" refuses with %s, outlasts a restart, and is lifted by %s',
  async (filter, letter, reset, scope) => {
    const before = await startPurge();
    await before.purge.tell('F', `115=ACME|7700=FML|${filter}`);
    await before.close();
    const venue = await startVenue({ dataDir: before.dataDir });
    const acme = venue.connect(before.acme.port, before.acme.seq);
    await acme.logOn();
    expect(await venue.portView(before.acme.port)).toMatchObject({ lockouts: [scope] });

    const refused = [{ 150: '8', 58: expect.stringMatching(`^${letter}: Locked out of ${scope}`) }];
    expect(await acme.tell('D', buy('A', '10.00', `7699=7|7692=${'FSC'.replace(reset, '')}`))).toMatchObject(refused);
    expect(await acme.tell('D', inAbc(buy('B', '10.00', '7699=8')))).toMatchObject([{ 150: filter ? '0' : '8' }]);
    expect(await (await venue.member('BETA')).tell('D', buy('A', '10.00', '7699=7'))).toMatchObject([{ 150: '0' }]);
    expect(await acme.tell('D', buy('C', '10.00', `7699=7|7692=${reset}`))).toMatchObject([{ 150: '0' }]);
    expect(await acme.tell('D', buy('D', '10.00', '7699=7'))).toMatchObject([{ 150: '0' }]);
  },
);

test('a request that is wrong cancels nothing and says why, and a purge port takes no orders', async () => {
  const { acme, purge, resting } = await startPurge();
  await acme.tell('D', buy('A', '10.00'));
  for (const [fields, text] of [
    ['7700=Q', /MassCancelInst/],
    ['7700=AML', /needs the MPID filter/],
    ['7700=AS', /needs a MassCancelID/],
    ['115=BETA|7700=F', /this port's MPID/],
    ['7700=A|55=XYZ|25017=1', /not both/],
    ['7700=A|65=B', /^Y: /],
    ['7700=A|7699=0', /RiskGroupID/],
  ] as const) {
    const rejected = { 35: '9', 39: '8', 434: '1', 102: '2', 58: expect.stringMatching(text) };
    expect(await purge.tell('F', fields)).toMatchObject([rejected]);
  }
  expect(await purge.tell('D', buy('B', '10.00'))).toMatchObject([
    { 150: '8', 58: 'Z: A purge port takes no orders.' },
  ]);
  expect(await acme.tell('F', '11=X|7700=A')).toMatchObject([{ 35: '3', 371: '7700' }]);
  expect(resting()).toEqual(['ACME:A']);
});

describe.each([V2, V3])('$protocol', (version) => {
  test('purges a risk group, locks it out and resets it', async () => {
    const venue = await startVenue();
    const acme = await (await boePort(venue, 'ACME', version)).logIn();
    const purge = await (await boePort(venue, 'ACME', version, { kind: 'purge' })).logIn();
    const inGroup = (id: string, group: number, more = {}) =>
      acme.ask(version.order(0, { id, side: '1', price: '10.00', group, ...more }));
    await inGroup('A', 300);
    await inGroup('B', 8);
    expect(await acme.ask(version.purge(0, 'P', 'AB'))).toEqual({ type: 'purge-rejected', seq: 0, reason: 'Z' });
    expect(await purge.ask(version.purge(1, 'P', 'AS', [], 'ABC'))).toMatchObject({ count: 0 });
    expect(await purge.ask(version.purge(2, 'P', 'FBL', [300, 9]))).toEqual({
      type: 'purged',
      seq: 0,
      id: 'P',
      count: 1,
    });
    expect(await acme.next()).toMatchObject({ type: 'cancelled', id: 'A', reason: 'U' });
    expect(await inGroup('C', 300)).toMatchObject({ type: 'rejected', reason: 'f' });

    if (version === V3) {
      expect(await purge.ask(V3.reset(3, ''))).toMatchObject({ result: 'E' });
      expect(await purge.ask(V3.reset(4, 'F', 'BETA'))).toMatchObject({ result: 'c' });
      expect(await acme.ask(V3.reset(0, 'C', 'ACME', 300))).toEqual({ type: 'reset', id: 'reset', result: 'Y' });
    }
    expect(await inGroup('D', 300, { reset: 'C' })).toMatchObject({ type: 'ack' });
    expect(await inGroup('E', 9)).toMatchObject({ type: 'rejected' });
  });
});
