import { readFileSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import { expect } from './console.ts';
import { fill } from './market-page.ts';

export const button = (within: Page | Locator, name: string) => within.getByRole('button', { name, exact: true });
export const dialog = (page: Page) => page.getByRole('dialog');
export const preview = (page: Page) => page.getByRole('dialog', { name: /^Preview/ });
export const viewer = (page: Page) => page.locator('.document-viewer');
export const submit = (page: Page) => dialog(page).last().locator('[type=submit]').click();
export const rowOf = (page: Page, table: string, text: string) =>
  page.getByRole('table', { name: table }).getByRole('row').filter({ hasText: text });
export const byx = (page: Page) => rowOf(page, 'Status on each venue', 'BYX');

export async function choose(
  page: Page,
  opener: Locator,
  name: string,
  text: string | Uint8Array = `The text of ${name}`,
) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), opener.click()]);
  await chooser.setFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(text) });
}

export async function save(page: Page, opener: Locator) {
  const [download] = await Promise.all([page.waitForEvent('download'), opener.click()]);
  return readFileSync(await download.path());
}

/** Opens a dialog, fills it in and submits it, and then its preview if it has one. */
export async function answer(page: Page, opener: Locator, fields: Record<string, string> = {}, file?: string) {
  await opener.click();
  await expect(dialog(page)).toBeVisible();
  await fill(dialog(page), fields);
  for (const box of await dialog(page).getByRole('group', { name: 'I have read them' }).getByRole('checkbox').all())
    await box.check();
  if (file) {
    await choose(page, button(dialog(page), 'Choose files…'), file);
    await expect(dialog(page)).toContainText(file);
  }
  const isPreviewed = await button(dialog(page), 'Preview…').isVisible();
  await submit(page);
  if (isPreviewed) {
    await expect(preview(page)).toContainText('DRAFT');
    await submit(page);
  }
  await expect(dialog(page)).toHaveCount(0);
}
