import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { CONSOLIDATED_CSV, journalize, jsonLines, SESSION } from '../features/reports/worked-session.ts';
import { textOf } from '../formats/pdf/read.ts';
import { expect, expectAccessible, goTo, rowsOf, test } from './console.ts';
import { expectRows, panel } from './market-page.ts';

const total = (page: Page, name: string) => page.getByRole('button', { name: new RegExp(`^${name} [\\d$]`) });

test('a desk reads the report, follows a figure to its trade, and sends a PDF', async ({ page, start }) => {
  const host = await start({ time: '2026-10-30T09:00:00-04:00', screen: 'reports' });
  await expect(page.getByText('No trading days here')).toBeVisible();
  await journalize(host, SESSION);
  await page.getByRole('button', { name: 'Refresh' }).click();
  await expect(total(page, 'Price improvement')).toHaveText(/\$20\.10$/);
  const chart3 = panel(page, 'Chart 3: Share of consolidated volume');
  await expect(chart3).toContainText('Needs consolidated figures');
  await expectAccessible(page);

  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), chart3.getByRole('button').click()]);
  await chooser.setFiles({ name: 'market.csv', mimeType: 'text/csv', buffer: Buffer.from(CONSOLIDATED_CSV) });
  await page.getByRole('dialog').getByRole('button', { name: 'Import' }).click();
  await expect(chart3).toContainText('0.0367%');

  // The middle of three bars is 2 November.
  await panel(page, 'Chart 1: Price improvement').locator('.u-over').click();
  await expect(page.getByRole('dialog', { name: 'Trades: 2026-11-02' })).toContainText('1 fill, 400 shares, $12.0000');
  await page.keyboard.press('Escape');

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Export PDF' }).click(),
  ]);
  expect(await textOf(readFileSync(await download.path()))).toContain('0.9934');

  await page.getByRole('tab', { name: 'Firms' }).click();
  await rowsOf(page, 'By RMO').filter({ hasText: 'MOCK' }).getByRole('gridcell', { name: '$13.0000' }).click();
  await expect(page.getByRole('dialog')).toContainText('$13.0000 of price improvement');
  await page.keyboard.press('Escape');
  await page.getByRole('tab', { name: 'Mark-outs' }).click();
  await expect(rowsOf(page, 'Mark-outs')).toHaveCount(6);
  await page.getByRole('tab', { name: 'Summary' }).click();

  await page.getByLabel('Member').fill('retl');
  await page.keyboard.press('Enter');
  await expect(total(page, 'Price improvement')).toContainText('$7.10');
  await page.getByRole('tab', { name: 'Order size' }).click();
  await rowsOf(page, 'Table 5').filter({ hasText: '2026-10-30' }).getByRole('gridcell', { name: '60.00%' }).focus();
  await page.keyboard.press('Enter');
  await expectRows(
    page,
    'Trades',
    ['order', 'qty', 'price', 'kind'],
    [
      ['retail-1', '200', '9.98', 'Other hidden interest'],
      ['retail-1', '100', '9.96', 'RPI Orders'],
    ],
  );
  await expectAccessible(page);
  await rowsOf(page, 'Trades').first().dblclick();
  await expect(page.getByRole('status', { name: 'Cursor' })).toContainText('09:41:00');

  await page.goBack();
  await expect(page.getByLabel('Member')).toHaveValue('RETL');
});

test('files that are open in Investigate are reported on', async ({ page, start }) => {
  const host = await start();
  await host.as('desk')('investigation.openFiles', { files: [await host.upload('day.jsonl', jsonLines(SESSION))] });
  await goTo(page, 'Reports');
  await page.getByLabel('Source').selectOption({ label: 'day.jsonl' });
  await total(page, 'Shares executed').filter({ hasText: '1,800' }).click();
  await rowsOf(page, 'Trades').filter({ hasText: 'retail-2' }).click();
  await page.getByRole('button', { name: 'Open in time travel' }).click();
  await expect(page.getByRole('status', { name: 'Cursor' })).toContainText('09:50:00');
});
