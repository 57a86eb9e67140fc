import { expect, onTestFinished } from 'vitest';
import { controlsOf } from '../../app/features/controls/public.ts';
import { SessionStore } from '../../app/features/gateways/session/store.ts';
import { millisOf } from '../../app/runtime/time/instant.ts';
import { RATES } from '../features/fees/support.ts';
import { buy, FixClient } from '../features/gateways/fix/client.ts';
import { recordedText, STEP_UP, settled } from '../features/investigation/support.ts';
import { startMembership } from '../features/membership/support.ts';
import { CONSOLIDATED_CSV } from '../features/reports/worked-session.ts';
import { order, quote } from '../support/commands.ts';

export const CLERK = { username: 'clerk', name: 'Ελένη Example', roles: ['desk'], passphrase: 'a fixture passphrase' };

/** Works a console until every table has a row, stops it, and gives its folder. */
export async function writeEveryRecord() {
  const office = await startMembership();
  const { as, host, upload } = office;
  await as('administrator')('operators.add', CLERK);
  await expect(host.call({ method: 'operators.signIn', input: { username: 'x', passphrase: 'x' } })).rejects.toThrow();
  await seal(office);
  await review(office);
  await as('administrator')('fees.setSchedule', { effectiveDay: '2027-01-04', rates: RATES });
  await trade(office);
  await schedule(office);
  await investigate(office);
  await as('desk')('reports.importConsolidated', { file: await upload('market.csv', CONSOLIDATED_CSV) });
  await as('reviewer')('surveillance.catchUp');
  await office.close();
  return office.dataDir;
}

async function seal({ as, submit, context: { venue } }) {
  await submit(quote('9.00', '9.05'));
  await venue.transact((transaction) => transaction.changeRulebook(venue.day.rulebook, 'test'));
  await as('administrator')('sealing.seal', {});
}

async function review({ reviewer, by, file, apply, complete, disqualify, appeal, seat, rule }) {
  const id = await complete(await apply());
  await reviewer('comment', { id, text: 'Complete.' });
  await by('cro')('approveReferral', {
    id: await reviewer('refer', { step: 'approve', input: { id, principal: true } }),
  });
  const documentId = (await file()).documents.at(-1).id;
  await reviewer('recordDelivery', { documentId, deliveredOn: '2026-11-20', method: 'email', recipient: 'A. Signer' });
  await reviewer('requestRecords', { mpid: 'ACME', venue: 'BYX', orders: ['P1'], dueOn: '2026-12-04' });
  const heard = await seat(await appeal(await disqualify()));
  for (const voter of ['cro', 'officer1', 'officer2']) await by(voter)('vote', { id: heard, ruling: 'overturned' });
  await rule(heard, 'overturned');
  const customerId = await reviewer('addCustomer', { mpid: 'ACME', name: 'A Customer', crd: '7', since: '2025-06-02' });
  await reviewer('recordRepresentation', { customerId, signer: 'A. Signer', signedOn: '2025-06-02' });
  const finding = { examinedOn: '2026-11-02', examiner: 'An SRO', result: 'deficient', summary: 'No checks.' };
  await reviewer('recordFinding', { mpid: 'ACME', ...finding });
  await reviewer('addClosing', { day: '2026-12-02', reason: 'A storm' });
}

async function trade({ as, submit, context }) {
  const admin = as('administrator');
  await admin('gateways.setFeed', { sends: false, captures: true });
  const port = await admin('gateways.createPort', {
    name: 'LIQD-1',
    member: 'LIQD',
    protocol: 'fix',
    settings: { senderId: 'LIQD', cancelOnDisconnect: false },
  });
  const unused = await admin('gateways.createPort', {
    name: 'LIQD-2',
    member: 'LIQD',
    protocol: 'fix',
    settings: { senderId: 'LIQD2' },
  });
  await context.venue.transact(() => new SessionStore(context, unused.id).note('A logon was refused.'));
  await admin('gateways.removePort', { id: unused.id });
  const client = new FixClient(port.settings.tcpPort, 'LIQD', () => millisOf(context.clock()));
  onTestFinished(() => void client.socket.destroy());
  await client.logOn();
  await client.tell('D', buy('A', '9.99'));
  await client.tell('G', buy('B', '9.98', '41=A'));
  await client.tell('D', buy('C', '9.99'));
  await submit(order('seller', 'sell', '9.99', { symbol: 'XYZ' }));
  const purgePort = await admin('gateways.createPort', {
    name: 'LIQD-3',
    member: 'LIQD',
    protocol: 'fix',
    settings: { kind: 'purge', senderId: 'LIQD' },
  });
  const purger = new FixClient(purgePort.settings.tcpPort, 'LIQD', () => millisOf(context.clock()));
  onTestFinished(() => void purger.socket.destroy());
  await purger.logOn();
  await purger.tell('F', '115=LIQD|7700=FML|55=NONE');
  // So that opening the fixture listens on nothing.
  for (const { id } of [port, purgePort]) await admin('gateways.setEnabled', { id, enabled: false });
  await submit(
    quote('10.00', '10.05'),
    order('first', 'buy', '10.001', { rpi: true }),
    order('second', 'buy', '10.001', { rpi: true }),
    order('retail', 'sell', '10.00', { member: 'ACME', retail: 1, qty: 40 }),
  );
}

async function schedule({ as, upload, context }) {
  const source = { file: await upload('symbols.csv', 'Symbol,Tick\nABC,0.005'), effectiveDay: '2027-01-04' };
  const { fingerprint } = await as('desk')('controls.previewSymbols', source);
  await as('desk')('controls.importSymbols', { ...source, fingerprint });
  await context.venue.transact(() => controlsOf(context).hours.orders.endAt('second', Date.parse('2027-01-04')));
}

async function investigate({ as, upload }) {
  const desk = as('desk');
  const id = await desk('investigation.openFiles', { files: [await upload('call.jsonl', recordedText(STEP_UP))] });
  await settled(desk);
  const spot = { seq: 5, symbol: 'ABC', order: 'a' };
  await desk('investigation.bookmark', { id, incident: { title: 'A call' }, label: 'The fill', note: 'Noon.', spot });
}
