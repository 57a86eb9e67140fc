import { EXAMPLE_7, order, quote, RETL } from '../features/market/commands.ts';
import { hasSharedData, sharedData } from '../support/shared-data.ts';
import { expect, expectAccessible, goTo, rowsOf, test } from './console.ts';
import { expectRows, fill, outcome, panel, selectedOrder, sendOrder, useDialog } from './market-page.ts';

test('example 7 of the 2025 filing, entered through the ticket', async ({ page, start }) => {
  const { submit } = await start();
  await submit(RETL);
  await expect(panel(page, 'Book')).toContainText('No symbol yet');
  await useDialog(page, 'Away quote', { Symbol: 'abc', Bid: '10.00', Offer: '10.05' });
  await sendOrder(page, 'Buy', 'Hidden limit', { Member: 'USR1', Limit: '10.04' });
  await sendOrder(page, 'Buy', 'Hidden limit', { Member: 'USR2', Limit: '10.02' });
  await expect(panel(page, 'Book')).toContainText('RLI off');
  await sendOrder(page, 'Buy', 'Enhanced RPI', { Member: 'USR3', Limit: '10.01', 'Step-up': '0.03' });
  await expect(panel(page, 'Book')).toContainText('RLI on: buy');
  await expectRows(
    page,
    'Bids',
    ['place', 'interest', 'member', 'limit', 'ranked', 'executable', 'reach'],
    [
      ['1', 'Hidden', 'USR1', '10.04', '10.04', '10.04', '–'],
      ['2', 'Hidden', 'USR2', '10.02', '10.02', '10.02', '–'],
      ['3', 'Enhanced RPI', 'USR3', '10.01', '10.01', '10.01', '10.04'],
    ],
  );

  await sendOrder(page, 'Sell', 'Retail Type 1', { Member: 'USR3', Shares: '150', Limit: '10.00' });
  await expect(outcome(page)).toContainText('Rejected: Only a Retail Member Organization');
  await expect(panel(page, 'Ticket').locator('datalist option')).toHaveAttribute('value', 'RETL');
  await sendOrder(page, 'Sell', 'Retail Type 1', { Member: 'RETL' });
  await expect(outcome(page)).toContainText('Filled 100 at 10.04, improved by 0.04. Filled 50 at 10.025');
  await expectRows(
    page,
    'Trades',
    ['qty', 'price', 'interest', 'basis'],
    [
      ['50', '10.025', 'Enhanced RPI', 'Step-up'],
      ['100', '10.04', 'Hidden', 'Ranked price'],
    ],
  );
  await expectRows(
    page,
    'Symbols',
    ['symbol', 'bid', 'ask', 'rli', 'improvement'],
    [['ABC', '10.00', '10.05', 'Buy', '5.25']],
  );
  await expect(page.getByRole('main')).toContainText(/Volume\s*150/);
  await expectAccessible(page);

  await rowsOf(page, 'Trades').first().dblclick();
  await page.getByRole('dialog').getByRole('button', { name: 'Open in Investigate' }).click();
  await expect(page).toHaveURL(/#investigate\?day=1&seq=7&symbol=ABC&order=desk-7/);
});

test('a price of 712,345.67 goes in by the ticket and comes out whole', async ({ page, start }) => {
  await start();
  await sendOrder(page, 'Buy', 'Limit', { Symbol: 'BRK.A', Member: 'USR1', Shares: '200', Limit: '712,345.67' });
  await sendOrder(page, 'Sell', 'Market', { Shares: '100' });
  await expect(outcome(page)).toContainText('Filled 100 at 712345.67.');
  await expectRows(page, 'Symbols', ['bid'], [['712345.67']]);
  await expectRows(page, 'Bids', ['limit', 'ranked', 'executable'], [['712345.67', '712345.67', '712345.67']]);
  await expectRows(page, 'Trades', ['price'], [['712345.67']]);
  const clipped = page
    .locator('.ag-cell.price')
    .evaluateAll(
      (cells) =>
        cells.filter((cell) =>
          [cell, ...cell.querySelectorAll('*')].some(
            (part) => part.scrollWidth > part.clientWidth && part.clientWidth > 0,
          ),
        ).length,
    );
  expect(await clipped).toBe(0);
});

test('the desk replaces, cancels, halts, sets the tick and closes the day', async ({ page, start }) => {
  const { submit } = await start();
  await submit(
    quote('10.00', '10.05'),
    order('a', 'sell', 100, '10.05', { rpi: true }),
    order('b', 'sell', 300, '10.06'),
  );
  await expectRows(
    page,
    'Offers',
    ['id', 'note'],
    [
      ['b', ''],
      ['a', 'Does not improve on the NBO.'],
    ],
  );

  await rowsOf(page, 'Offers').filter({ hasText: 'RPI' }).click();
  await page.getByRole('button', { name: 'Replace' }).click();
  await expect(page.getByLabel('Total shares')).toBeFocused();
  await page.keyboard.type('300');
  await expect(page.getByLabel('Total shares')).toHaveValue('300');
  await fill(page.getByRole('dialog'), { Limit: '10.0491' });
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('not a multiple of $0.001');
  await fill(page.getByRole('dialog'), { Limit: '1.005' });
  await page.keyboard.press('Enter');
  await expect(page.getByLabel(/is 90% below the NBB of \$10.00. Replace it anyway/)).not.toBeChecked();
  await page.keyboard.press('Escape');
  await useDialog(page, 'Replace', { 'Total shares': '250', Limit: '10.049' });
  await expect(panel(page, 'Book')).toContainText('RLI on: sell');
  await expect(selectedOrder(page)).toContainText('sell 250 of 250');
  await page.getByRole('button', { name: 'Cancel order' }).click();
  await expectRows(page, 'Offers', ['id'], [['b']]);
  await expect(selectedOrder(page)).toBeFocused();

  await useDialog(page, 'Halt', { Reason: 'News pending' });
  await expect(panel(page, 'Book')).toContainText(/ABC is halted by desk at 10:.*News pending/);
  await expectRows(page, 'Symbols', ['rli'], [['Halted']]);
  await sendOrder(page, 'Buy', 'Limit', { Limit: '10.005' });
  await expect(outcome(page)).toContainText('ABC is halted');
  await useDialog(page, 'Resume', { Reason: 'News is out' });
  await useDialog(page, 'Tick and lot', { 'Tick from $1.00 up': '$0.005', 'Round lot': '40' });
  await sendOrder(page, 'Buy', 'Limit', { Shares: '40' });
  await expectRows(page, 'Symbols', ['bid'], [['10.005']]);

  await useDialog(page, 'Close day');
  await expect(panel(page, 'Symbols')).toContainText('Closed');
  await expectRows(page, 'Offers', ['id'], []);
});

test('a selection drives every panel, and a new day clears them', async ({ page, start }) => {
  const { submit, setTime } = await start({ as: 'read-only' });
  await submit(...EXAMPLE_7, order('x', 'buy', 100, '5.00', { symbol: 'XYZ', member: 'USR9' }));
  await expect(rowsOf(page, 'Trades')).toHaveCount(2);
  for (const name of ['Send buy order', 'Halt', 'Halt all', 'Cancel all', 'Away quote', 'Close day']) {
    await expect(page.getByRole('button', { name, exact: true })).toBeDisabled();
  }

  await page.getByLabel('Find a symbol').fill('xy');
  await expectRows(page, 'Symbols', ['symbol'], [['XYZ']]);
  await rowsOf(page, 'Symbols').click();
  await expectRows(page, 'Trades', ['qty'], []);
  await rowsOf(page, 'Bids').click();
  await expect(panel(page, 'Ticket').getByLabel('Symbol')).toHaveValue('XYZ');
  await expect(panel(page, 'Ticket').getByLabel('Member')).toHaveValue('USR9');
  await expect(rowsOf(page, 'Bids')).toHaveClass(/marked/);

  // Cancel acts on the selection, so that must stay with its order when the rows move.
  await submit(order('better', 'buy', 100, '5.01', { symbol: 'XYZ' }));
  await expectRows(page, 'Bids', ['id'], [['better'], ['x']]);
  await expect(selectedOrder(page)).toContainText('x USR9');
  await submit({ type: 'cancel', id: 'x' }, order('worse', 'buy', 100, '4.00', { symbol: 'XYZ' }));
  await expectRows(page, 'Bids', ['id'], [['better'], ['worse']]);
  await expect(selectedOrder(page)).toContainText('x is not on this book now');

  await page.getByLabel('All symbols').check();
  await rowsOf(page, 'Trades').filter({ hasText: 'Step-up' }).click();
  await expect(selectedOrder(page)).toContainText('3 USR1 buy 50 of 100');

  await page.getByLabel('Find a symbol').fill('');
  setTime('2026-11-21T00:00:01-05:00');
  await submit(quote('1.00', '1.01', 'NEW'));
  await expectRows(page, 'Symbols', ['symbol'], [['NEW']]);
  await expectRows(page, 'Trades', ['qty'], []);
  await expect(panel(page, 'Book')).toContainText('ABC has no quote or order today');
});

test('the demo market is live from the start, and can be paused', async ({ page, start }) => {
  await start({ mode: 'demo' });
  await expect(panel(page, 'Book').getByRole('heading')).toHaveText('DEMO');
  await expect(rowsOf(page, 'Bids').first()).toBeVisible();
  await page.getByLabel('Speed').selectOption('10');
  await page.getByLabel('All symbols').check();
  await expect(rowsOf(page, 'Trades').nth(3)).toBeVisible();
  await page.getByRole('button', { name: 'Pause' }).click();
  await expect(page.getByRole('group', { name: 'Simulator' })).toContainText('paused');
  await page.emulateMedia({ colorScheme: 'dark' });
  await expectAccessible(page);
});

test('the AMZN day plays as the away quotes, with book, RLI and tape live', async ({ page, start }) => {
  test.skip(!hasSharedData, 'The public sample data is absent.');
  await start({
    mode: 'demo',
    demo: { quotesFile: sharedData('lobster', 'AMZN_2012-06-21_34200000_57600000_orderbook_1.csv') },
  });
  await expect(panel(page, 'Book').getByRole('heading')).toHaveText('AMZN');
  await expect(panel(page, 'Book')).toContainText(/Away22\d\.\d\d × 22\d\.\d\d/);
  await page.getByLabel('Speed').selectOption('600');
  await expect(page.getByRole('group', { name: 'Simulator' })).toContainText(/09:[45]\d:|1\d:\d\d:/);
  await expect(rowsOf(page, 'Trades').filter({ hasText: 'Retail' }).first()).toBeVisible();
  await goTo(page, 'RLI');
  await expect(rowsOf(page, 'RLI changes').nth(2)).toBeVisible();
});
