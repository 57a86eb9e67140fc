import { readFileSync } from 'node:fs';
import { millisOf } from '../../app/runtime/time/instant.ts';
import { buy, FixClient, sell } from '../features/gateways/fix/client.ts';
import { quote, RETL } from '../features/market/commands.ts';
import { expect, expectAccessible, goTo, rowsOf, test } from './console.ts';
import { expectRows, fill, outcome, panel, useDialog } from './market-page.ts';

const SYMBOLS = Array.from({ length: 500 }, (_, at) => `S${String(at).padStart(3, '0')}`);

async function logOn({ as, context }, member: string) {
  const settings = { senderId: member, ordersPerSecond: 20_000 };
  const port = await as('administrator')('gateways.createPort', {
    name: `${member}-1`,
    member,
    protocol: 'fix',
    settings,
  });
  const client = new FixClient(port.settings.tcpPort, member, () => millisOf(context.clock()));
  await client.logOn();
  return client;
}

const toast = (page) => page.locator('.toast').last();

test('a runaway member with 5,000 orders in 500 symbols is pulled and blocked, and none trades', async ({
  page,
  start,
}) => {
  const venue = await start();
  await venue.submit(...SYMBOLS.map((symbol) => quote('10.00', '10.10', symbol)));
  const acme = await logOn(venue, 'ACME');
  // In each symbol its offer holds its midpoint bid at 10.02, under a hidden offer that it would take if that left first.
  const flood = (round: string) => {
    for (const symbol of SYMBOLS) {
      const orders = [sell('0', '10.04'), buy('1', '10.09', '18=M').replace('40=2', '40=P')];
      for (let at = 2; at < 10; at++) orders.push(buy(`${at}`, `9.9${at}`));
      for (const order of orders) acme.send('D', order.replace('XYZ', symbol).replace('11=', `11=${round}${symbol}-`));
    }
    return acme.drain();
  };
  await flood('a');
  const hidden = { type: 'order', member: 'OTHR', side: 'sell', qty: 100, price: '10.03', display: false } as const;
  await venue.submit(...SYMBOLS.map((symbol) => ({ ...hidden, id: symbol, symbol })));

  await rowsOf(page, 'Bids').first().click();
  await page.keyboard.press('Alt+X');
  await expect(page.getByRole('dialog')).toContainText("All of ACME's5,000 orders in 500 symbols");
  await expect(page.getByRole('dialog')).toContainText('port ACME-15,000 orders, the selected one among them');
  await expectAccessible(page);
  await page.keyboard.press('Enter');
  await expect(toast(page)).toContainText('Cancelled 5,000 orders for 500,000 shares in 500 symbols.');
  expect((await acme.drain()).map((report) => report[150])).toEqual(Array(5_000).fill('4'));

  await flood('b');
  await page.getByRole('link', { name: 'ACME' }).click();
  await expect(panel(page, 'ACME')).toContainText('Open orders5,000');
  await expect(rowsOf(page, 'Open orders').first()).toContainText('ACME:bS499-9');
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Export CSV' }).click();
  expect(
    readFileSync(await (await download).path(), 'utf8')
      .trimEnd()
      .split('\n'),
  ).toHaveLength(5_001);
  await expectAccessible(page);

  await useDialog(page, 'Block', { Reason: 'Looping' });
  await expect(toast(page)).toContainText('Blocked ACME. Cancelled 5,000 orders');
  await expect(panel(page, 'ACME')).toContainText(/Blocked by desk at 10:\d\d:\d\d on 2026-11-20: Looping\./);
  const reports = await acme.tell('D', buy('late', '10.00'));
  expect(reports.map((report) => report[150])).toEqual([...Array(5_000).fill('4'), '8']);
  await page.getByRole('tab', { name: 'Rejects' }).click();
  await expectRows(page, 'Rejects', ['order', 'reason'], [['ACME:late', 'blocked']]);
  expect((await venue.as('desk')('market.tape', {})).rows).toEqual([]);

  await useDialog(page, 'Unblock');
  await useDialog(page, 'Limits', { 'Largest order': '1,000', 'Highest value': '$250,000' });
  await expect(panel(page, 'ACME')).toContainText('Largest order1,000 sharesHighest value$250,000.00');
  expect(await acme.tell('D', buy('large', '10.00', '', 1_001))).toMatchObject([
    { 58: expect.stringContaining('risk-limit') },
  ]);
});

test('the desk halts the market, resumes it, and breaks a trade', async ({ page, start }) => {
  const venue = await start();
  const desk = venue.as('desk');
  await venue.submit(RETL, quote('10.00', '10.05', 'XYZ'));
  const [acme, retl] = [await logOn(venue, 'ACME'), await logOn(venue, 'RETL')];
  await acme.tell('D', buy('A', '10.01', '9416=T', 1_000));

  await page.getByRole('button', { name: 'Halt all' }).click();
  await page.keyboard.type('Level 1 decline');
  await page.getByRole('dialog').getByRole('button', { name: 'Halt the market' }).dblclick();
  const banner = page.getByText('The whole market is halted');
  await expect(banner).toContainText(/by desk at 10:\d\d:\d\d on 2026-11-20: Level 1 decline\./);
  await expect(page.getByRole('group', { name: 'Whole market' })).toContainText('Market halted');
  expect(await retl.tell('D', sell('H', '10.00', '9416=R'))).toMatchObject([{ 150: '8' }]);
  await expectAccessible(page);

  // Another operator lifts the halt and imposes a new one while this one is typing.
  await page.getByRole('button', { name: 'Resume all' }).click();
  await page.keyboard.type('All clear');
  await desk('market.resume', { record: (await desk('market.status')).halt.record, reason: 'Over' });
  await desk('market.halt', { reason: 'Level 2 decline' });
  await expect(banner).toContainText('Level 2');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('halted again');
  await page.keyboard.press('Escape');
  await useDialog(page, 'Resume all', { Reason: 'All clear' });
  await expect(banner).toBeHidden();

  await retl.tell('D', sell('R1', '10.00', '9416=R|59=3', 100));
  await retl.tell('D', sell('R2', '10.00', '9416=R|59=3', 300));
  await expectRows(page, 'Symbols', ['improvement'], [['4.00']]);
  await expect(page.getByRole('main')).toContainText(/Volume\s*400/);
  await rowsOf(page, 'Trades')
    .filter({ hasText: '300' })
    .filter({ has: page.getByText('300', { exact: true }) })
    .click();
  await useDialog(page, 'Break trade', { Reason: 'Clearly erroneous' });
  await expectRows(
    page,
    'Trades',
    ['qty', 'basis'],
    [
      ['300', 'BROKEN'],
      ['100', 'Ranked price'],
    ],
  );
  await expect(page.getByRole('button', { name: 'Break trade' })).toBeDisabled();
  await expectRows(page, 'Symbols', ['improvement'], [['1.00']]);
  await expect(page.getByRole('main')).toContainText(/Volume\s*100/);
  await expect(panel(page, 'Book')).toContainText('Volume100Retail100Improvement$1.00');

  await goTo(page, 'Blotter');
  await page.getByRole('tab', { name: 'Trades' }).click();
  await expect(rowsOf(page, "Member's trades").first()).toContainText(/Broken by desk .*Clearly erroneous/);
  await goTo(page, 'Audit trail');
  for (const reason of ['Level 1 decline', 'All clear', 'Clearly erroneous']) {
    await expect(rowsOf(page, 'Audit records').filter({ hasText: reason })).toHaveCount(1);
  }
});

test('the ticket stops a fat finger, and sends no order twice', async ({ page, start }) => {
  const venue = await start();
  await venue.submit(quote('10.00', '10.05', 'XYZ'));
  const acme = await logOn(venue, 'ACME');
  await acme.tell('D', sell('A', '10.05', '', 5_000));
  const ticket = panel(page, 'Ticket');
  const dialog = page.getByRole('dialog');
  await expect(ticket.getByLabel('Symbol')).toHaveValue('XYZ');

  await fill(ticket, { Member: 'USR1', Shares: '999,999', Limit: '5000' });
  await page.keyboard.press('Enter');
  await expect(dialog).toContainText('It is worth $4,999,995,000.00.');
  await expect(dialog).toContainText('above the NBO of $10.05');
  await expectAccessible(page);
  await page.keyboard.press('Enter');
  await page.keyboard.press('Escape');
  expect(await acme.drain()).toEqual([]);

  await fill(ticket, { Shares: '100', Limit: '10.05' });
  for (let presses = 0; presses < 2; presses++) await page.keyboard.press('Enter');
  await expect(outcome(page)).toContainText('Filled 100 at 10.05');
  await page.keyboard.press('Enter');
  await expect(dialog).toContainText('It repeats your last order');
  expect(await acme.drain()).toHaveLength(1);
  await dialog.getByRole('button', { name: 'Send it anyway' }).dblclick();
  await expect(dialog).toBeHidden();
  expect(await acme.drain()).toHaveLength(1);

  await ticket.getByRole('button', { name: 'Sell', exact: true }).click();
  await ticket.getByRole('button', { name: /More instructions/ }).click();
  await fill(ticket, { 'Short sale': 'Short', 'Self-trade': 'Cancel oldest', Limit: '10.04' });
  await page.keyboard.press('Enter');
  await expect(page.getByRole('group', { name: 'Selected order' })).toContainText('Short · Self-trade: cancel oldest');
});

test('panels are resized by pointer and by key, and are remembered', async ({ page, start }) => {
  await start();
  const width = async () => Math.round((await panel(page, 'Symbols').boundingBox()).width);
  const splitter = page.getByRole('separator', { name: 'Resize Symbols and Ticket' });
  const first = await width();
  await splitter.hover();
  const { x, width: gap } = await splitter.boundingBox();
  await page.mouse.down();
  await page.mouse.move(x + gap / 2 + 100, 300);
  await page.mouse.up();
  await expect.poll(width).toBe(first + 100);
  await splitter.press('ArrowLeft');
  await page.reload();
  await expect.poll(width).toBe(first + 76);
  await splitter.press('Enter');
  await expect.poll(width).toBe(first);
});

test('the demo stages a runaway member, an erroneous trade, a fat finger and a halt', async ({ page, start }) => {
  await start({ mode: 'demo' });
  await page.getByRole('button', { name: 'Pause' }).click();
  const stage = async (name: string) => {
    await page.getByRole('button', { name: 'Stage' }).click();
    await page.getByRole('button', { name }).click();
    await expect(page.getByRole('dialog')).toBeHidden();
  };
  await stage('Runaway member');
  await expect(page.getByRole('group', { name: 'Selected member' })).toContainText('MYTH5,000 open orders');
  await useDialog(page, 'Block');
  await stage('Erroneous trade');
  await expect(rowsOf(page, 'Trades').filter({ hasText: /5,0007\d\./ })).toHaveCount(1);
  await stage('Fat finger');
  await stage('Market-wide halt');
  await expect(page.getByText('The whole market is halted by simulator').first()).toBeVisible();
  await goTo(page, 'Blotter');
  await page.getByRole('tab', { name: 'Rejects' }).click();
  await expect(rowsOf(page, 'Rejects').first()).toContainText('Buy 999,999 FAUX at 5000.00');
});
