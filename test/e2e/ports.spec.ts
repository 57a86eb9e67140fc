import { readFileSync } from 'node:fs';
import { millisOf } from '../../app/runtime/time/instant.ts';
import { buy, FixClient } from '../features/gateways/fix/client.ts';
import { Peer } from '../features/gateways/peer.ts';
import { expect, expectAccessible, goTo, rowsOf, test } from './console.ts';

test('an administrator opens a port, reads its messages and disconnects it', async ({ page, start }) => {
  const { context, as } = await start({ as: 'administrator', screen: 'ports' });
  await expect(page.getByText('Nothing is listening.')).toBeVisible();

  await page.getByRole('button', { name: 'New port' }).click();
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Name', { exact: true }).fill('ACME 1');
  await dialog.getByLabel('Member (MPID)').fill('acme');
  await dialog.getByLabel('SenderCompID').fill('ACME');
  await dialog.getByLabel('Password').fill('opensesame');
  await dialog.getByLabel('Cancel its orders on disconnect').check();
  await dialog.getByRole('button', { name: 'Create' }).click();
  await expect(dialog.getByRole('alert')).toContainText('A name is 1 to 24');
  await expectAccessible(page);
  await dialog.getByLabel('Name', { exact: true }).fill('ACME-1');
  await page.keyboard.press('Enter');
  const port = rowsOf(page, 'Member ports');
  await expect(port).toContainText('Listening');

  const { ports } = await as('desk')('gateways.overview');
  const acme = new FixClient(ports[0].settings.tcpPort, 'ACME', () => millisOf(context.clock()));
  await acme.logOn('554=opensesame');
  await acme.tell('D', buy('A1', '10.01', '9416=T|25025=0.02|1=<img src=x>'));
  await acme.tell('D', buy('A2', '10.00'));
  await expect(port).toContainText('Logged on');

  await page.getByLabel('Search the messages').fill('a1');
  const messages = rowsOf(page, 'Port messages');
  await expect(messages).toHaveCount(2);
  await messages.filter({ hasText: 'New Order Single' }).click();
  const fields = page.getByRole('table', { name: 'Fields' });
  await expect(fields.getByRole('row', { name: '9416' })).toContainText('T (RPI)');
  await expect(fields).toContainText('<img src=x>');
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Disconnect' }).click();
  await expect(dialog).toContainText('Its 2 live orders will be cancelled.');
  await dialog.getByRole('button', { name: 'Disconnect' }).click();
  expect(await acme.next()).toMatchObject({ 35: '5' });
  await expect(port).toContainText('Listening');
  await expect(messages.filter({ hasText: 'Cancelled on disconnect' })).toHaveCount(1);

  await page.getByRole('button', { name: 'Export FIX log' }).click();
  const download = page.waitForEvent('download');
  await dialog.getByRole('button', { name: 'Export' }).click();
  expect(readFileSync(await (await download).path(), 'latin1')).toContain('554=***');

  await page.getByRole('button', { name: 'New port' }).click();
  await dialog.getByLabel('Name', { exact: true }).fill('ACME-DROP');
  await dialog.getByLabel('Member (MPID)').fill('acme');
  await dialog.getByLabel('SenderCompID').fill('ACME');
  await dialog.getByLabel('Protocol').selectOption('BOE v3');
  await dialog.getByLabel('Kind').selectOption('Drop: fills');
  await expect(dialog.getByLabel('Cancel its orders on disconnect')).toBeHidden();
  await dialog.getByRole('button', { name: 'Create' }).click();
  await expect(port.filter({ hasText: 'ACME-DROP' })).toContainText(/Drop: fills.*FIX/);
  const { settings } = await as('administrator')('gateways.createPort', {
    name: 'ACME-PURGE',
    member: 'ACME',
    protocol: 'fix',
    settings: { kind: 'purge', senderId: 'ACME' },
  });
  const purge = new FixClient(settings.tcpPort, 'ACME', () => millisOf(context.clock()));
  await purge.logOn();
  await purge.tell('F', '115=ACME|7700=FBL|7695=P1|55=XYZ');
  await expect(port.filter({ hasText: 'ACME-1' })).toContainText('Locked out of symbol XYZ');
  await port.filter({ hasText: 'ACME-1' }).click();

  await messages.filter({ hasText: 'A1 · New' }).click();
  await page.getByRole('button', { name: 'Investigate' }).click();
  await expect(page).toHaveURL(/#investigate/);
  await expect(page.getByText('ACME:A1').first()).toBeVisible();
});

test('a quote socket that falls silent is a warning on every screen', async ({ page, start }) => {
  const { as } = await start({ as: 'administrator', screen: 'ports' });
  await page.getByRole('button', { name: 'Set up quotes' }).click();
  await page.getByLabel('A source is dead after').fill('1');
  await page.getByRole('button', { name: 'Save' }).click();
  await expect(page.getByRole('region', { name: 'Away quotes' })).toContainText('Dead');
  await goTo(page, 'Members');
  const warning = page.getByText('The quote feed is dead').first();
  await expect(warning).toBeVisible();

  const source = new Peer((await as('desk')('gateways.overview')).quotes.tcpPort, () => 0);
  const quoting = setInterval(() => source.socket.write('{"type":"quote","symbol":"XYZ","bid":"10.00"}\n'), 100);
  await goTo(page, 'Ports');
  await expect(page.getByRole('region', { name: 'Away quotes' }))
    .toContainText('Live')
    .finally(() => clearInterval(quoting));
});

test('an administrator opens the gap server to one network, and gives a listener its login', async ({
  page,
  start,
}) => {
  await start({ as: 'administrator', screen: 'ports' });
  const dialog = page.getByRole('dialog');
  await page.getByRole('button', { name: 'Set up gap' }).click();
  await dialog.getByLabel('Allowed addresses').fill('127.0.0.1, 127.0.1.0/24');
  await dialog.getByLabel('Require TLS').check();
  for (const file of ['Certificate file', 'Key file']) await dialog.getByLabel(file).fill('venue.pem');
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect(dialog.getByRole('alert')).toContainText('whole path');
  await expectAccessible(page);
  await dialog.getByLabel('Require TLS').uncheck();
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect(page.getByRole('region', { name: 'Gap server' })).toContainText('allowed addresses only');

  await page.getByRole('button', { name: 'Add login' }).click();
  await dialog.getByLabel('Username').fill('FIRM');
  await dialog.getByLabel('Session sub-ID').fill('0001');
  await dialog.getByLabel('Password').fill('secret');
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect(page.getByRole('region', { name: 'Feed logins' })).toContainText('FIRM 0001');
});
