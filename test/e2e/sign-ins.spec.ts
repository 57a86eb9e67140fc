import type { Page } from '@playwright/test';
import { TOTP } from 'otpauth';
import { millisOf } from '../../app/runtime/time/instant.ts';
import { expect, expectAccessible, goTo, rowsOf, test } from './console.ts';
import { fill, panel, useDialog } from './market-page.ts';

const passphrase = 'a long enough passphrase';
const clerk = { username: 'clerk', name: 'Example Clerk', roles: ['desk', 'administrator'], passphrase };

async function submit(page: Page, form: string, fields: Record<string, string>) {
  await fill(panel(page, form), fields);
  await panel(page, form).locator('[type=submit]').click();
}

const choose = (page: Page, name: string) => rowsOf(page, 'Operator accounts').filter({ hasText: name }).click();

test('a sign-in from a reset passphrase, through codes and a lock, to its end', async ({ page, start }) => {
  const { as, context, setTime } = await start({ as: 'administrator', screen: 'settings' });
  await as('administrator')('operators.add', clerk);

  await test.step('an administrator resets a passphrase and turns the rules on', async () => {
    await choose(page, 'clerk');
    await useDialog(page, 'Reset passphrase', {
      'New passphrase': 'one given to me',
      'The same again': 'one given to me',
    });
    await page.getByRole('tab', { name: 'Sign-ins' }).click();
    await page.getByRole('button', { name: 'Change rules' }).click();
    await page.getByLabel('Idle minutes').fill('15');
    await page.getByLabel('Require one-time codes').check();
    await page.getByRole('button', { name: 'Save' }).click();
    await expect(panel(page, 'Sign-in rules')).toContainText('15 minutes');
    await expectAccessible(page);
  });

  await test.step('an error toast goes with the operator', async () => {
    await page.evaluate(() => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([''], 'a.txt'));
      window.fetch = () => Promise.reject(new Error());
      window.dispatchEvent(new DragEvent('drop', { dataTransfer, cancelable: true }));
    });
    await expect(page.locator('.toast.danger')).toBeVisible();
    await page.getByRole('button', { name: 'Sign out' }).click();
    await expect(panel(page, 'Sign in')).toBeVisible();
    expect(await page.locator('.toast').count()).toBe(0);
    await expect(page.getByRole('button', { name: 'Open the demo market' })).toHaveCount(0);
  });

  await test.step('the passphrase is changed and codes are set up before any screen shows', async () => {
    await submit(page, 'Sign in', { Username: 'clerk', Passphrase: 'one given to me' });
    const change = {
      'Current passphrase': 'one given to me',
      'New passphrase': passphrase,
      'The same again': passphrase,
    };
    await expect(panel(page, 'Choose your own passphrase')).toBeVisible();
    await submit(page, 'Choose your own passphrase', change);
    await expect(page.getByRole('img', { name: 'The key as a QR code' })).toBeVisible();
    await expect(page.getByRole('navigation')).toBeHidden();
    const secret = (await page.locator('.code-offer code').innerText()).replaceAll(' ', '');
    const code = new TOTP({ secret }).generate({ timestamp: millisOf(context.clock()) });
    await submit(page, 'Set up one-time codes', { 'Code from the app': code, 'Your passphrase': passphrase });
  });

  await test.step('an idle screen locks, shows alarms, and keeps what was typed', async () => {
    await goTo(page, 'Settings');
    await page.getByRole('tab', { name: 'General' }).click();
    await choose(page, 'Demo Desk');
    await page.getByRole('button', { name: 'Edit' }).click();
    await page.getByLabel('Full name').fill('Half typed');
    setTime('2026-11-20T11:00:00-05:00');
    await expect(panel(page, 'Locked')).toBeVisible();
    await expect(page.getByLabel('Full name')).toBeHidden();
    await expect(page.getByText('Demo Desk')).toBeHidden();
    context.banners.alarm('drill', 'The feed has stopped.');
    await expect(page.getByRole('alert').filter({ hasText: 'The feed has stopped.' })).toBeVisible();
    await expect(page).toHaveTitle(/^ALARM · Locked/);
    await expectAccessible(page);
    await as('administrator')('operators.update', {
      username: 'desk',
      name: 'Renamed',
      roles: ['desk'],
      enabled: true,
    });
    await submit(page, 'Locked', { Passphrase: passphrase });
    await expect(page.getByLabel('Full name')).toHaveValue('Half typed');
  });

  await test.step("that form cannot overwrite another's edit, and a fresh one can", async () => {
    await expect(rowsOf(page, 'Operator accounts').filter({ hasText: 'Renamed' })).toBeVisible();
    await page.getByRole('button', { name: 'Save' }).click();
    await expect(page.getByRole('dialog')).toContainText('Demo Administrator changed this while you were editing it');
    await page.getByRole('button', { name: 'Cancel' }).click();
    await useDialog(page, 'Edit', { 'Full name': 'Agreed' });
    expect(context.operators.find('desk').name).toBe('Agreed');
  });

  await test.step("a change to one's own roles waits, and another's is put to this administrator", async () => {
    await choose(page, 'clerk');
    await page.getByRole('button', { name: 'Edit' }).click();
    await page.getByLabel('Reviewer').check();
    await page.getByRole('button', { name: 'Save' }).click();
    await expect(page.getByText('has yet to approve the change of your roles')).toBeVisible();
    expect(context.operators.find('clerk').roles).toEqual(clerk.roles);
    await as('administrator')('operators.requestRoles', { roles: ['cro', 'administrator'] });
    await expect(page.getByText('Demo Administrator asks to change their own roles')).toBeVisible();
    await page.getByRole('button', { name: 'Approve' }).click();
    await expect(rowsOf(page, 'Operator accounts').filter({ hasText: 'CRO, Administrator' })).toBeVisible();
  });

  await test.step('the Market screen comes back from a lock', async () => {
    await goTo(page, 'Market');
    await expect(panel(page, 'Ticket')).toBeVisible();
    setTime('2026-11-20T12:00:00-05:00');
    await submit(page, 'Locked', { Passphrase: passphrase });
    await as('desk')('market.submit', { type: 'quote', symbol: 'ABC', bid: '10.00', ask: '10.05' });
    await expect(rowsOf(page, 'Symbols')).toContainText(['ABC']);
  });

  await test.step('a sign-in that is ended leaves its screen', async () => {
    await goTo(page, 'Settings');
    await page.getByRole('tab', { name: 'Sign-ins' }).click();
    await rowsOf(page, 'Open sign-ins').filter({ hasText: 'This window' }).click();
    await useDialog(page, 'End sign-in');
    await expect(panel(page, 'Sign in')).toBeVisible();
  });
});
