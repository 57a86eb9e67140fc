import { expect, expectAccessible, test } from './console.ts';

test('a first start makes the administrator, who can sign out and in again', async ({ page, start }) => {
  await start({ as: null });
  await page.getByLabel('Full name').fill('Example Administrator');
  await page.getByLabel('Username').fill('admin');
  await page.getByLabel('New passphrase').fill('a long enough passphrase');
  await page.getByLabel('The same again').fill('a different passphrase');
  await page.getByLabel('Venue and rulebook').selectOption('edgx-2026');
  await page.getByRole('button', { name: 'Set up and sign in' }).click();
  await expect(page.getByRole('alert')).toHaveText('The two passphrases differ. Type them again.');
  await expectAccessible(page);

  await page.getByLabel('The same again').fill('a long enough passphrase');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('contentinfo')).toContainText('EDGX Rule 11.21');
  await expect(page.getByRole('banner')).toContainText('LIVE');

  await page.getByRole('button', { name: 'Sign out' }).click();
  await page.getByLabel('Username').fill('admin');
  await page.getByLabel('Passphrase').fill('not the passphrase');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toHaveText('The username or the passphrase is wrong.');
  await page.getByLabel('Passphrase').fill('a long enough passphrase');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('banner')).toContainText('Example Administrator');
});

test('a first start offers the demo, which leaves the real folder untouched', async ({ page, start }) => {
  const { context } = await start({ as: null, demo: { still: true } });
  await page.getByRole('button', { name: 'Open the demo market' }).click();
  await expect(page.getByRole('banner')).toContainText('DEMO');
  await page.getByLabel('Demo account').selectOption('reviewer');
  await expect(page.getByRole('contentinfo')).toContainText('Reviewer');

  await page.getByRole('button', { name: 'Leave demo' }).click();
  await expect(page.getByRole('heading', { name: 'Set up for real use' })).toBeVisible();
  expect([context.operators.list(), context.journal.days(), context.audit.head().seq]).toEqual([[], [], 0]);
});
