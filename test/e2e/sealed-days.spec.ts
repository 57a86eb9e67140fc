import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { busyDay, endDay } from '../features/sealing/support.ts';
import { expect, expectAccessible, rowsOf, test } from './console.ts';

test('an administrator seals a day, moves it to another disk and brings it back', async ({ page, start }) => {
  const host = await start({ as: 'administrator', screen: 'settings' });
  await host.submit(...busyDay(1_000));
  await endDay(host);
  await page.getByRole('tab', { name: 'Sealed days' }).click();
  const day = rowsOf(page, 'Ended days').filter({ hasText: '2026-11-20' });
  const dialog = page.getByRole('dialog');
  await expect(day).toContainText('The database');
  await expect(page.getByText('Automatic sealing is off.')).toBeVisible();

  await page.getByRole('button', { name: 'Seal now' }).click();
  await dialog.getByRole('button', { name: 'Seal' }).click();
  await expect(day).toContainText('Sealed in the data folder', { timeout: 30_000 });

  const disk = mkdtempSync(join(tmpdir(), 'rpi-disk-'));
  await day.click();
  await page.getByRole('button', { name: 'Move' }).click();
  await dialog.getByLabel('Folder').fill(disk);
  await expectAccessible(page);
  await dialog.getByRole('button', { name: 'Move' }).click();
  await expect(day).toContainText(`Sealed in ${disk}`, { timeout: 30_000 });
  await page.getByRole('button', { name: 'Bring back' }).click();
  await expect(day).toContainText('Sealed in the data folder', { timeout: 30_000 });
  rmSync(disk, { recursive: true });

  await page.getByRole('button', { name: 'Automatic' }).click();
  await dialog.getByRole('checkbox').check();
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect(page.getByText('Each day is sealed when it ends.')).toBeVisible();
});
