import { readFileSync } from 'node:fs';
import { order, quote } from '../support/commands.ts';
import { expect, expectAccessible, rowsOf, test } from './console.ts';

test('an administrator sets a schedule, and reads and exports a member’s statement', async ({ page, start }) => {
  const { submit } = await start({ as: 'administrator', screen: 'fees' });
  await expect(page.getByText('Every fee is zero')).toBeVisible();
  await page.getByRole('button', { name: 'New schedule' }).click();
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Retail Order', { exact: true }).fill('-0.25');
  await dialog.getByLabel('RPI Order', { exact: true }).fill('0.0025');
  await dialog.getByLabel('From').fill('2026-11-20');
  await dialog.getByRole('button', { name: 'Set' }).click();
  await expect(dialog.getByRole('alert')).toContainText('at most $0.01');
  await dialog.getByLabel('Retail Order', { exact: true }).fill('-0.0025');
  await dialog.getByRole('button', { name: 'Set' }).click();
  await expect(rowsOf(page, 'Fee schedules')).toContainText('In force');

  await submit(
    { type: 'rmo', member: 'RETL', status: 'approved' },
    quote('10.00', '10.05'),
    order('rpi', 'buy', '10.001', { member: 'LIQD', rpi: true, qty: 500_001 }),
    order('retail', 'sell', '10.00', { member: 'RETL', retail: 1, qty: 500_001 }),
  );
  await rowsOf(page, 'Statements').filter({ hasText: 'RETL' }).click();
  await expect(rowsOf(page, 'Statement lines')).toContainText('-$1,250.00250');
  await expectAccessible(page);
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Every fill' }).click();
  expect(readFileSync(await (await download).path(), 'utf8')).toContain('retail,ZA,-0.00250,-1250.00250');
});
