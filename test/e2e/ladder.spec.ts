import type { Page } from '@playwright/test';
import { order } from '../features/market/commands.ts';
import { expect, rowsOf, test } from './console.ts';
import { expectRows, panel, selectedOrder } from './market-page.ts';

const offers = (from: number, count: number) =>
  Array.from({ length: count }, (_, at) => order(`s${from + at}`, 'sell', 100, '10.05'));
const offer = (page: Page, id: string) => rowsOf(page, 'Offers').filter({ has: page.getByText(id, { exact: true }) });

/** A busy page takes keys before it runs timers, and AG Grid reports from timers. This holds them back on purpose. */
async function pressOnBusyPage(page: Page, keys: string[]) {
  await page.clock.pauseAt(Date.now() + 60_000);
  for (const key of keys) await page.keyboard.press(key);
  await page.clock.resume();
}

test('a deep book stays at the spread, and the arrow keys cross it', async ({ page, start }) => {
  const { submit } = await start();
  await submit(order('bid', 'buy', 100, '10.00'), ...offers(0, 30));
  await expect(offer(page, 's0')).toBeInViewport();
  await submit(...offers(30, 30));
  await expect(panel(page, 'Book')).toContainText('60 offers');
  await expect(offer(page, 's0')).toBeInViewport();

  await rowsOf(page, 'Bids').click();
  for (const [key, id] of [
    ['ArrowUp', 's0'],
    ['ArrowUp', 's1'],
    ['ArrowDown', 's0'],
    ['ArrowDown', 'bid'],
  ]) {
    await page.keyboard.press(key);
    await expect(selectedOrder(page)).toContainText(`${id} USR1`);
  }
});

test('the offers leave the spread only when the person scrolls away', async ({ page, start }) => {
  const { submit } = await start();
  const scroller = page.locator('.asks .ag-grid-viewport');
  await submit(...offers(0, 60));
  await expect(offer(page, 's0')).toBeInViewport();
  const earlier = await scroller.evaluate(({ scrollTop }) => scrollTop);
  await submit(...offers(60, 60));
  await expect(offer(page, 's0').and(page.locator('[row-index="119"]'))).toBeInViewport();

  // As the grid's own scrollbar does on a busy page.
  await scroller.evaluate((element, top) => element.scrollTo({ top }), earlier);
  await expect.poll(() => scroller.evaluate(({ scrollTop }) => scrollTop)).toBeGreaterThan(earlier);
  await expect(offer(page, 's0')).toBeInViewport();

  await offer(page, 's0').hover();
  await page.mouse.wheel(0, -1_000);
  await expect(offer(page, 's48')).toBeInViewport();
  await submit(order('best', 'sell', 100, '10.04'));
  await expect(panel(page, 'Book')).toContainText('121 offers');
  await expect(offer(page, 's48')).toBeInViewport();

  await page.mouse.wheel(0, 2_000);
  await expect(offer(page, 'best')).toBeInViewport();
  await submit(...offers(120, 30));
  await expect(panel(page, 'Book')).toContainText('151 offers');
  await expect(offer(page, 'best')).toBeInViewport();
});

// From the offers, Tab passes the bids, Why and Replace.
const CANCEL_FROM_OFFERS = ['Tab', 'Tab', 'Tab', 'Tab', 'Enter'];

for (const [way, keys, cancelled, left] of [
  ['a click', CANCEL_FROM_OFFERS, 's0', ['s1', 'bid']],
  ['an arrow key', ['ArrowUp', ...CANCEL_FROM_OFFERS], 's1', ['s0', 'bid']],
  ['Space', ['Tab', 'Space', 'Tab', 'Tab', 'Tab', 'Enter'], 'bid', ['s1', 's0']],
] as const) {
  test(`Cancel order takes the order chosen by ${way}, however fast the keys come`, async ({ page, start }) => {
    await page.clock.install();
    const { submit } = await start();
    await submit(order('bid', 'buy', 100, '10.00'), ...offers(0, 2));
    await offer(page, 's0').click();
    await expect(selectedOrder(page)).toContainText('s0 USR1');

    await pressOnBusyPage(page, [...keys]);
    await expect(selectedOrder(page)).toContainText(`${cancelled} is not on this book now`);
    await expect(panel(page, 'Book').locator('.ag-row [col-id="id"]')).toHaveText([...left]);
  });
}

test('an order that leaves the book does not hand the selection to its neighbour', async ({ page, start }) => {
  const { submit } = await start();
  await submit(...offers(0, 2));
  await offer(page, 's0').click();
  await expect(selectedOrder(page)).toContainText('s0 USR1');

  await submit(order('taker', 'buy', 100, '10.05'));
  await expectRows(page, 'Offers', ['id'], [['s1']]);
  await submit(order('bid', 'buy', 100, '10.00'));
  await expectRows(page, 'Bids', ['id'], [['bid']]);
  await expect(selectedOrder(page)).toContainText('s0 is not on this book now');
});

test('an order id too long for its column is given whole by its tooltip, and by a double click on the edge', async ({
  page,
  start,
}) => {
  const id = 'LIQD:20261120-000000123456';
  const host = await start();
  await host.submit(order(id, 'sell', 100, '10.05'));
  const cell = rowsOf(page, 'Offers').locator('[col-id="id"]');
  const isCut = () =>
    cell.evaluate((it) => [it, ...it.querySelectorAll('*')].some((e) => e.scrollWidth > e.clientWidth));
  await expect(cell).toHaveAttribute('title', id);
  await expect.poll(isCut).toBe(true);
  await page.locator('.asks .ag-header-cell[col-id="id"] .ag-header-cell-resize').dblclick();
  await expect.poll(isCut).toBe(false);
});
