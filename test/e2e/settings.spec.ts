import { expect, expectAccessible, goTo, rowsOf, test } from './console.ts';

test('an administrator adds and edits an operator by keyboard, and the trail shows it as text', async ({
  page,
  start,
}) => {
  const { context } = await start({ as: 'administrator', screen: 'settings' });
  await page.getByRole('button', { name: 'Add operator' }).press('Enter');
  await expect(page.getByLabel('Full name')).toBeFocused();
  for (const text of ['<img src=x>', 'clerk', 'a long enough passphrase', 'a long enough passphrase']) {
    await page.keyboard.type(text);
    await page.keyboard.press('Tab');
  }
  await page.keyboard.press('Space');
  await expectAccessible(page);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('button', { name: 'Add operator' })).toBeFocused();
  await expect(rowsOf(page, 'Operator accounts').filter({ hasText: 'clerk' })).toBeVisible();

  // Into the grid's header, down to its second row, and out again.
  for (const key of ['Tab', 'ArrowDown', 'ArrowDown']) await page.keyboard.press(key);
  await expect(rowsOf(page, 'Operator accounts').and(page.locator('[aria-selected=true]'))).toContainText(
    '<img src=x>',
  );
  await page.keyboard.press('Shift+Tab');
  await expect(page.getByRole('button', { name: 'Add operator' })).toBeFocused();
  await page.getByRole('button', { name: 'Edit' }).press('Enter');
  await page.getByLabel('May sign in').uncheck();
  await page.getByRole('button', { name: 'Save' }).press('Enter');
  await expect(rowsOf(page, 'Operator accounts').filter({ hasText: 'clerk' })).toContainText('Disabled');

  await page.keyboard.press('Alt+9');
  await page.getByLabel('Operator', { exact: true }).selectOption('administrator');
  await page.getByLabel('Action').selectOption('Operator added');
  await expect(rowsOf(page, 'Audit records')).toHaveText([/administrator added operator clerk\. Name: <img src=x>/]);
  await page.getByLabel('Day', { exact: true }).fill('2026-11-19');
  await expect(rowsOf(page, 'Audit records')).toHaveCount(0);
  await page.getByRole('button', { name: 'Clear' }).click();
  await page.getByLabel('Search the trail').fill('operator.changed');
  await expect(rowsOf(page, 'Audit records')).toHaveText([/administrator changed operator clerk/]);
  await page.getByRole('button', { name: 'Verify' }).click();
  await expect(page.getByText('Intact:')).toBeVisible();
  await expect(page.getByText('Intact:')).toContainText(context.audit.head().hash);
  await expectAccessible(page);
});

test('the rulebook changes, a backup downloads, and the sort and the theme are remembered', async ({ page, start }) => {
  await start({ as: 'administrator' });
  await goTo(page, 'Settings');
  await page.getByRole('button', { name: 'Change rulebook' }).click();
  await page.getByRole('dialog').getByLabel('Rulebook').selectOption('edgx-2026');
  await page.getByRole('button', { name: 'Close the day and change' }).click();
  await expect(page.getByRole('contentinfo')).toContainText('EDGX Rule 11.21');

  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Back up now' }).click();
  expect((await download).suggestedFilename()).toBe('rpi-console-2026-11-20.db');

  await page.getByLabel('Theme').selectOption('dark');
  const header = page.getByRole('columnheader', { name: 'Username' });
  await header.click();
  await header.click();
  await expect.poll(() => page.evaluate(() => localStorage.getItem('grid.operators'))).toContain('desc');
  await page.reload();
  await expect(header).toHaveAttribute('aria-sort', 'descending');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
});
