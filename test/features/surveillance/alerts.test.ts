import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ORDINARY_RMOS } from '../../../app/venue/demo-members.ts';
import { startHost } from '../../support/host.ts';
import { startMembership } from '../membership/support.ts';
import { journalize } from '../reports/worked-session.ts';
import { at, burst, metronome, OPENING, rejects, selfTrade } from './planted.ts';

const callerOn = (host, username: string) => (method: string, input?: unknown) =>
  host.as(username)(`surveillance.${method}`, input);

async function watching(commands, options = {}) {
  const host = await startHost(options);
  await journalize(host, [...OPENING, ...commands]);
  return { ...host, reviewer: callerOn(host, 'reviewer') };
}

test('the demo raises alerts unasked, and none on its ordinary RMOs', async () => {
  const host = await startHost({ mode: 'demo', demo: {} });
  const alerts = () => callerOn(host, 'read-only')('alerts', {});
  await expect.poll(async () => (await alerts()).some(({ kind }) => kind === 'burst'), { timeout: 60_000 }).toBe(true);
  await callerOn(host, 'desk')('catchUp');
  const ordinary = ORDINARY_RMOS.map(({ mpid }) => mpid);
  expect((await alerts()).filter(({ member }) => ordinary.includes(member))).toEqual([]);
});

test('a pattern is seen across readings, and raised once however often it is read', async () => {
  const timer = metronome(20);
  const host = await watching(timer.slice(0, 12));
  expect(await host.reviewer('catchUp')).toEqual({ raised: 0, commandsRead: 14 });
  await journalize(host, timer.slice(12));
  expect(await host.reviewer('catchUp')).toEqual({ raised: 1, commandsRead: 8 });
  expect(await host.reviewer('scan', {})).toMatchObject({ found: 1, raised: 0 });
  await host.reviewer('dismiss', { id: 1, reason: 'A savings plan.' });
  await host.close();

  rmSync(join(host.dataDir, 'derived'), { recursive: true });
  const restarted = await watching([], { dataDir: host.dataDir, time: at(0, 23) });
  expect((await restarted.reviewer('catchUp')).raised).toBe(0);
  const alert = await restarted.reviewer('alert', { id: 1 });
  expect(alert).toMatchObject({ state: 'dismissed', outcome: 'A savings plan.', evidence: { length: 20 } });
  const { session, seq, order } = alert.evidence[19].moment;
  expect(restarted.context.journal.page(session, seq - 1, 1)[0].command.id).toBe(order);
});

test('an open alert gains later evidence, and a dismissed one stays as it was judged', async () => {
  const host = await watching(rejects(5));
  const countAfter = async (commands) => {
    await journalize(host, commands);
    await host.reviewer('catchUp');
    return (await host.reviewer('alert', { id: 1 })).evidence.length;
  };
  expect(await countAfter([])).toBe(5);
  expect(await countAfter(rejects(2, {}, 60_000))).toBe(7);
  await host.reviewer('dismiss', { id: 1, reason: 'A test by the member.' });
  expect(await countAfter(rejects(2, {}, 120_000))).toBe(7);
  expect(await host.reviewer('alerts', {})).toHaveLength(1);
});

test('a new threshold is checked and audited, and a scan applies it to the past', async () => {
  const { reviewer, context } = await watching(burst(12));
  expect((await reviewer('catchUp')).raised).toBe(0);
  await expect(reviewer('setThresholds', { burstOrders: 1 })).rejects.toThrow('from 2 to 10000');
  await reviewer('setThresholds', { burstOrders: 12 });
  expect(await reviewer('scan', { filter: { from: '2026-11-20' } })).toMatchObject({ raised: 1 });
  expect(context.audit.about('surveillance')).toMatchObject([
    { actor: 'reviewer', action: 'thresholds.set', detail: '{"burstOrders":{"from":40,"to":12}}' },
    { actor: 'reviewer', action: 'scan.run' },
  ]);
  const countOf = async (input) => (await reviewer('alerts', input)).length;
  expect(await countOf({ filter: { symbol: 'ABC', member: 'ACME', venue: 'BYX' }, kind: 'burst' })).toBe(1);
  for (const filter of [{ symbol: 'AB' }, { member: 'RETL' }, { venue: 'EDGX' }, { to: '2026-11-19' }]) {
    expect(await countOf({ filter })).toBe(0);
  }
});

test('an alert is assigned, dismissed, reopened and attached, and disqualifies no one', async () => {
  const office = await startMembership();
  await office.approved();
  await journalize(office, [OPENING[1], ...selfTrade()]);
  const reviewer = callerOn(office, 'reviewer');
  const id = 1;
  await reviewer('catchUp');

  await expect(reviewer('assign', { id, assignee: 'read-only' })).rejects.toThrow('cannot work on alerts');
  await reviewer('assign', { id, assignee: 'desk' });
  expect(await reviewer('alerts', { assignee: 'desk' })).toHaveLength(1);
  await expect(reviewer('dismiss', { id, reason: ' ' })).rejects.toThrow('Give the reason.');
  await callerOn(office, 'desk')('dismiss', { id, reason: 'Two desks.' });
  await expect(reviewer('attach', { id })).rejects.toThrow('is dismissed');
  await reviewer('reopen', { id, reason: 'One desk after all.' });
  await expect(reviewer('attach', { id, venue: 'EDGX' })).rejects.toThrow('ACME');
  await reviewer('attach', { id });
  await expect(reviewer('dismiss', { id, reason: 'Too late.' })).rejects.toThrow('is attached');

  const [draft] = (await office.file()).disqualifications;
  expect(draft).toMatchObject({ status: 'draft', evidence: [{ source: 'alert:1' }] });
  expect(draft.evidence[0].summary).toContain('traded 100 at $10.05 with its own order');
  expect(await office.retailOrder()).toBe('accepted');
  expect(office.context.audit.about('alert:1').map(({ actor, action }) => `${actor} ${action}`)).toEqual([
    'system alert.raised',
    'reviewer alert.assigned',
    'desk alert.dismissed',
    'reviewer alert.reopened',
    'reviewer alert.attached',
  ]);
});

test('an overdue representation is raised once, when its days of grace are over', async () => {
  const office = await startMembership();
  await office.approved();
  const customer = { mpid: 'ACME', name: 'Example Advisers', crd: '777', since: '2025-06-02' };
  const customerId = await office.reviewer('addCustomer', customer);
  await office.reviewer('recordRepresentation', { customerId, signer: 'A. Signer', signedOn: '2025-11-20' });
  const reviewer = callerOn(office, 'reviewer');
  await reviewer('setThresholds', { graceDays: 2 });
  const raised = [];
  for (const day of ['2026-11-20', '2026-11-22', '2026-11-23', '2026-11-24']) {
    office.setDay(day);
    raised.push((await reviewer('catchUp')).raised);
  }
  expect(raised).toEqual([0, 0, 1, 0]);
  expect(await reviewer('alerts', { filter: { venue: 'BYX' } })).toMatchObject([
    { member: 'ACME', summary: 'The annual representation of Example Advisers was due on 2026-11-20.' },
  ]);
});

test('every action needs its role', async () => {
  const host = await startHost();
  const allowed = {};
  const actions = Object.entries(host.host.features.surveillance.methods).filter(([, { changes }]) => changes);
  for (const [method] of actions) {
    allowed[method] = [];
    for (const username of ['desk', 'reviewer', 'cro', 'coo', 'officer1', 'administrator', 'read-only']) {
      const refusal = await callerOn(host, username)(method, 'no input of any method').catch((error) => error);
      if (!refusal.message.startsWith('This needs the')) allowed[method].push(username);
    }
  }
  const handlers = ['desk', 'reviewer', 'cro'];
  expect(allowed).toEqual({
    ...{ addNote: handlers, assign: handlers, dismiss: handlers, reopen: handlers, catchUp: handlers, scan: handlers },
    attach: ['reviewer'],
    setThresholds: ['reviewer', 'cro'],
  });
});

test('evidence gives a price with its cents, however the order spelt it', async () => {
  const host = await watching(burst(40, { price: '10' }));
  await host.reviewer('catchUp');
  expect((await host.reviewer('alert', { id: 1 })).evidence[0].text).toContain('at $10.00');
});
