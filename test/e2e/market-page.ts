import type { Locator, Page } from '@playwright/test';
import { expect, rowsOf } from './console.ts';

export const panel = (page: Page, name: string) => page.getByRole('region', { name, exact: true });

export const outcome = (page: Page) => page.getByRole('status', { name: 'Outcome' });

export const selectedOrder = (page: Page) => page.getByRole('group', { name: 'Selected order' });

/** Waits until a grid's rows, from the top, hold these texts in these columns. */
export async function expectRows(page: Page, label: string, columns: string[], expected: string[][]) {
  const read = () =>
    rowsOf(page, label).evaluateAll(
      (rows, ids) =>
        rows
          .toSorted((a, b) => Number(a.getAttribute('row-index')) - Number(b.getAttribute('row-index')))
          .map((row) => ids.map((id) => row.querySelector(`[col-id="${id}"]`)?.textContent.trim())),
      columns,
    );
  await expect.poll(read).toEqual(expected);
}

export async function fill(within: Locator, fields: Record<string, string>) {
  for (const [label, value] of Object.entries(fields)) {
    const control = within.getByLabel(label, { exact: true });
    const isSelect = await control.evaluate((element) => element.tagName === 'SELECT');
    await (isSelect ? control.selectOption({ label: value }) : control.fill(value));
  }
}

/** Presses a button, fills in the dialog that it opens and submits that. */
export async function useDialog(page: Page, button: string, fields: Record<string, string> = {}) {
  await page.getByRole('button', { name: button, exact: true }).click();
  await fill(page.getByRole('dialog'), fields);
  await page.getByRole('dialog').locator('[type=submit]').click();
  await expect(page.getByRole('dialog')).toBeHidden();
}

export async function sendOrder(page: Page, side: 'Buy' | 'Sell', type: string, fields: Record<string, string>) {
  const ticket = panel(page, 'Ticket');
  await ticket.getByRole('button', { name: side, exact: true }).click();
  await fill(ticket, { 'Order type': type, ...fields });
  const send = ticket.getByRole('button', { name: /^Send/ });
  await send.click();
  await expect(page.locator('.ticket [type=submit]')).toHaveAttribute('aria-busy', 'false');
  const confirmation = page.getByRole('dialog', { name: 'Check this order' });
  if (await confirmation.isVisible()) await confirmation.getByRole('button', { name: 'Send it anyway' }).click();
  await expect(confirmation).toBeHidden();
}
