import { readFileSync } from 'node:fs';
import { jsonLines } from '../features/reports/worked-session.ts';
import { metronome, OPENING } from '../features/surveillance/planted.ts';
import { expect, expectAccessible, goTo, rowsOf, test } from './console.ts';
import { expectRows, useDialog } from './market-page.ts';

test("a reviewer works through the demo's alerts", async ({ page, start }) => {
  await start({ mode: 'demo', as: 'reviewer', screen: 'alerts' });
  const alert = page.getByRole('region', { name: /^Alert \d+:/ });
  const ofKind = (name: string) => rowsOf(page, 'Alerts').filter({ hasText: name });
  await ofKind('Regular spacing').first().click();
  await expect(alert).toContainText('one every 20 ms');
  await expect(rowsOf(page, 'Evidence').first()).toContainText('Type 1');
  await expect(alert.getByRole('figure', { name: 'The pattern' }).locator('.mark-buy').first()).toBeAttached();
  await expectAccessible(page);

  await useDialog(page, 'Assign', { 'Assign to': 'Demo Desk' });
  await useDialog(page, 'Dismiss', { Reason: '<img src=x> is only text' });
  await expect(alert).toContainText('<img src=x> is only text');
  await expect(ofKind('Regular spacing')).toHaveCount(1);
  await page.getByRole('tab', { name: 'History' }).click();
  await expect(alert.getByRole('row')).toContainText(['What', 'raised', 'assigned: desk', 'dismissed']);

  await ofKind('Burst of orders').first().click();
  await expect(alert).toContainText('40 Retail Orders');
  await page.getByRole('button', { name: 'Open in time travel' }).click();
  await expect(page.getByRole('region', { name: 'Time travel' })).toBeVisible();
  await page.goBack();
  await useDialog(page, 'Attach as evidence');
  await expect(alert).toContainText('Evidence for the disqualification of CLKW on BYX.');
  await alert.getByRole('link', { name: 'CLKW' }).click();
  await expect(page.getByText('Burst of orders: 40 Retail Orders')).toBeVisible();

  await page.getByRole('tab', { name: 'Alerts' }).click();
  await page
    .getByRole('table', { name: 'Alerts on CLKW' })
    .getByRole('link', { name: 'Repeated rejects' })
    .first()
    .click();
  await useDialog(page, 'Add note', { Note: 'The firm says it was a test.' });
  await page.getByRole('tab', { name: 'Notes (1)' }).click();
  await expect(alert).toContainText('The firm says it was a test.');

  await page.getByLabel('Severity').selectOption('Low');
  await expect(rowsOf(page, 'Alerts')).toHaveCount(3);
  await page.getByLabel('Kind').selectOption('Repeated rejects');
  await expect(rowsOf(page, 'Alerts')).toHaveCount(2);
  await rowsOf(page, 'Alerts').first().getByRole('checkbox').check();
  await rowsOf(page, 'Alerts').last().getByRole('gridcell', { name: 'CLKW' }).click();
  await page.keyboard.press('Space');
  const ticked = page.getByRole('group', { name: 'Ticked alerts' });
  await expect(ticked).toContainText('2 ticked');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Export CSV' }).click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toContain('reviewer: The firm says it was a test.');
  await ticked.getByRole('button', { name: 'Dismiss' }).click();
  await page.getByRole('dialog', { name: 'Dismiss 2 alerts' }).getByLabel('Reason').fill('Tests, as the firm says.');
  await page.getByRole('dialog').getByRole('button', { name: 'Dismiss' }).click();
  await expect(rowsOf(page, 'Alerts')).toContainText(['Dismissed', 'Dismissed']);
});

test('opened files are scanned under a new threshold', async ({ page, start }) => {
  const host = await start({ as: 'reviewer' });
  const file = await host.upload('flow.jsonl', jsonLines([...OPENING, ...metronome(10)]));
  await host.as('reviewer')('investigation.openFiles', { files: [file] });
  await goTo(page, 'Alerts');
  await useDialog(page, 'Thresholds', { 'Orders in a row': '10' });
  await useDialog(page, 'Scan', { Source: 'flow.jsonl' });
  await expectRows(page, 'Alerts', ['kind', 'member', 'account'], [['Regular spacing', 'ACME', 'A1']]);
  await useDialog(page, 'Scan', { Source: 'flow.jsonl' });
  await expect(page.getByText('The scan raised 0 new alerts, and found 1 already raised.')).toBeVisible();

  await rowsOf(page, 'Alerts').click();
  await rowsOf(page, 'Evidence').filter({ hasText: '10:00:09' }).dblclick();
  await expect(page.getByRole('status', { name: 'Cursor' })).toContainText('10:00:09');

  await host.signInAs('read-only');
  await page.goto(`${host.url}#alerts?alert=1`);
  for (const name of ['Scan', 'Thresholds', 'Assign', 'Dismiss', 'Add note', 'Attach as evidence']) {
    await expect(page.getByRole('button', { name, exact: true })).toBeDisabled();
  }
});
