import { expect, test } from './console.ts';

test('each role lands on its own work, and the navigation counts what waits for it', async ({ page, start }) => {
  await start({ mode: 'demo', demo: { still: true }, screen: '' });
  const link = (name: string) =>
    page.getByRole('navigation', { name: 'Screens' }).getByRole('link', { name, exact: true });
  for (const [account, screen] of [
    ['administrator', 'Settings'],
    ['cro', 'Appeals'],
    ['reviewer', 'Members'],
  ]) {
    await page.getByLabel('Demo account').selectOption(account);
    await expect(link(screen)).toHaveAttribute('aria-current', 'page');
  }
  await expect(link('Members')).toHaveAccessibleDescription(/^\d+ waiting tasks$/);
  await page.getByLabel('Demo account').selectOption('desk');
  await expect(link('Market')).toHaveAttribute('aria-current', 'page');
  await expect(link('Members').locator('.count')).toHaveCount(0);
});

test("signing out does not leave one operator's place to the next", async ({ page, start }) => {
  const { signInAs } = await start({ screen: 'blotter' });
  await page.getByRole('button', { name: 'Sign out' }).click();
  await expect(page.getByLabel('Username')).toBeVisible();
  await signInAs('reviewer');
  await expect(page.getByRole('main', { name: 'Members' })).toBeVisible();
});
