import { readFileSync } from 'node:fs';
import { millisOf } from '../../app/runtime/time/instant.ts';
import { buy, FixClient } from '../features/gateways/fix/client.ts';
import { Peer } from '../features/gateways/peer.ts';
import { expect, expectAccessible, goTo, rowsOf, test } from './console.ts';

async function attach({ as, context }, member: string) {
  const port = await as('administrator')('gateways.createPort', {
    name: member,
    member,
    protocol: 'fix',
    settings: { senderId: member },
  });
  const client = new FixClient(port.settings.tcpPort, member, () => millisOf(context.clock()));
  await client.logOn();
  return client;
}

test('a first start on a Saturday night says what to do next, and the list goes in and out', async ({
  page,
  start,
}) => {
  await start({ as: null, time: '2026-11-21T23:00:00-05:00' });
  await page.getByLabel('Full name').fill('Example Administrator');
  await page.getByLabel('Username').fill('admin');
  for (const label of ['New passphrase', 'The same again'])
    await page.getByLabel(label).fill('a long enough passphrase');
  await page.keyboard.press('Enter');
  await expect(page.getByText('The market is closed.').locator('..')).toContainText(
    'It opens at 07:00 on Monday 2026-11-23',
  );
  await expect(page.getByRole('contentinfo')).not.toContainText('Controls off');

  await page.getByRole('link', { name: 'list the symbols' }).click();
  const chooser = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Import…' }).click();
  const buffer = Buffer.from('Symbol,Tick,Round lot,Eligible\nXYZ,0.005,100,yes\nBRK B,0.01,10,no\n');
  await (await chooser).setFiles({ name: 'list.csv', mimeType: 'text/csv', buffer });
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText('2 new, 0 changed');
  await dialog.getByRole('button', { name: 'Import' }).click();
  await expect(rowsOf(page, 'Listed symbols')).toHaveText([/BRK\.B.*10.*No/, /XYZ.*0\.005/]);
  await expect(page.getByRole('link', { name: 'list the symbols' })).toBeHidden();
  await expect(page.getByRole('link', { name: 'add the members' })).toBeVisible();
  await page.getByRole('button', { name: 'Circular…' }).click();
  await dialog.getByLabel('Format').selectOption('csv');
  const download = page.waitForEvent('download');
  await dialog.getByRole('button', { name: 'Export' }).click();
  expect(readFileSync(await (await download).path(), 'utf8')).toMatch(/Eligible\nXYZ,0.005,100,Yes\n$/);

  await page.getByRole('tab', { name: 'Controls' }).click();
  await page.getByRole('region', { name: 'Price collar control' }).getByRole('button').click();
  await dialog.getByLabel('This control is on').uncheck();
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect(page.getByRole('contentinfo')).toContainText('Controls off: price collar');
  await page.getByRole('button', { name: 'Open market' }).click();
  await dialog.getByLabel('Reason').fill('A weekend test');
  await page.keyboard.press('Enter');
  await expect(page.getByText('Opened by admin: A weekend test')).toBeVisible();
  await expect(page.getByText('The market is closed.')).toBeHidden();
  await expectAccessible(page);
});

test('a dead quote feed raises an alarm and stops Retail Orders, until each symbol is quoted again', async ({
  page,
  start,
}) => {
  const host = await start();
  const admin = host.as('administrator');
  await admin('controls.change', { staleness: true });
  await admin('gateways.setQuotes', { enabled: true, staleSeconds: 600, token: 'a-token-for-this-test' });
  await host.submit({ type: 'rmo', member: 'RETL', status: 'approved' });
  const retl = await attach(host, 'RETL');
  const { tcpPort } = (await admin('gateways.overview')).quotes;
  function feed(...quotes: string[][]) {
    const { socket } = new Peer(tcpPort, (bytes) => bytes.indexOf('\n') + 1);
    const lines = [
      { type: 'login', token: 'a-token-for-this-test' },
      ...quotes.map(([symbol, bid, ask]) => ({ type: 'quote', symbol, bid, ask })),
    ];
    socket.write(lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
    return socket;
  }
  const row = (symbol: string) => rowsOf(page, 'Symbols').filter({ hasText: symbol });
  const retailOrder = async (id: string) => (await retl.tell('D', buy(id, '10.05', '9416=P')))[0];

  const first = feed(['XYZ', '10.00', '10.05'], ['ABC', '20.02', '20.01'], ['LCK', '5.00', '5.00']);
  await expect(row('ABC')).toContainText(/Crossed \d+s/);
  await expect(row('LCK')).toContainText('Locked');
  expect(await retailOrder('A')).toMatchObject({ 39: '0' });

  first.destroy();
  await expect(page.getByText('The quote feed is dead').first()).toBeVisible();
  await expect(row('XYZ')).toContainText('Stale');
  expect(await retailOrder('B')).toMatchObject({ 39: '8', 58: expect.stringContaining('stale-quote') });

  const second = feed(['XYZ', '10.00', '10.05']);
  await expect(page.getByText('Away quotes are stale in ABC and LCK.')).toBeVisible();
  await expect(row('XYZ')).not.toContainText('Stale');
  expect(await retailOrder('C')).toMatchObject({ 39: '0' });
  second.destroy();
});

test('on an early close, Day orders end at 13:00 and the market closes at 17:00', async ({ page, start }) => {
  const host = await start({ time: '2026-11-27T12:50:00-05:00' });
  await expect(page.getByRole('contentinfo')).toContainText('Controls off: trading hours');
  await host.as('desk')('controls.change', { hours: true });
  await expect(page.getByText('regular hours end at 13:00, and the market closes at 17:00')).toBeVisible();
  const acme = await attach(host, 'ACME');
  await acme.tell('D', buy('DAY', '9.99', '59=0'));
  await acme.tell('D', buy('EXT', '9.98', '59=5'));

  host.setTime('2026-11-27T12:59:59-05:00');
  expect(await acme.next()).toMatchObject({ 11: 'DAY', 39: '4' });
  host.setTime('2026-11-27T16:59:59-05:00');
  expect(await acme.next()).toMatchObject({ 11: 'EXT', 39: '4' });
  await expect(
    page.getByText('The day after Thanksgiving is an early close. It opens at 07:00 on Monday'),
  ).toBeVisible();
  expect(await acme.tell('D', buy('LATE', '9.98', '59=5'))).toMatchObject([
    { 39: '8', 58: expect.stringContaining('closed') },
  ]);
  await goTo(page, 'Audit trail');
  await expect(rowsOf(page, 'Audit records').filter({ hasText: 'closed the market' })).toContainText('Thanksgiving');
});

test('the demo trades on a Sunday night, and stages a dead feed and an early close', async ({ page, start }) => {
  const { setTime } = await start({ mode: 'demo', time: '2026-11-22T23:00:00-05:00' });
  async function stage(name: string) {
    await page.getByRole('button', { name: 'Stage' }).click();
    await page.getByRole('button', { name }).click();
  }
  await expect(rowsOf(page, 'Trades').first()).toBeVisible();
  await stage('Dead quote feed');
  await expect(page.getByText('Away quotes are stale in 36 symbols')).toBeVisible();
  await expect(page.getByText('The quote feed is dead').first()).toBeVisible();
  await stage('Early close');
  await expect(page.getByText('A staged early close.')).toBeVisible();
  await expect(page.getByText('The demo market is paused')).toBeVisible();
  setTime('2026-11-22T23:30:00-05:00');
  await expect(page.getByText('The demo market is running')).toBeVisible();
  await expect(page.getByText('Away quotes are stale')).toBeHidden({ timeout: 60_000 });
});
