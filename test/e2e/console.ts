import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import { test as base, expect, type Locator, type Page } from '@playwright/test';
import { serveBrowser } from '../../app/main/browser/server.ts';
import { Workspace } from '../../app/main/host/workspace.ts';
import type { DemoOptions, Mode } from '../../app/venue/feature.ts';
import { addOperators, drive, settableClock } from '../support/driver.ts';

export { expect };

interface ConsoleOptions {
  mode?: Mode;
  demo?: DemoOptions;
  /** Who is signed in; `null` for a first start. */
  as?: string | null;
  /** The host's clock starts here and runs on. */
  time?: string;
  /** `''` leaves it to the console, which goes by the role. */
  screen?: string;
}

async function startConsole(page: Page, cleanup: AsyncDisposableStack, options: ConsoleOptions = {}) {
  const { mode = 'live', demo, as = 'desk', time = '2026-11-20T10:00:00-05:00', screen = 'market' } = options;
  const dataDir = mkdtempSync(join(tmpdir(), 'rpi-e2e-'));
  cleanup.defer(() => rmSync(dataDir, { recursive: true, force: true }));
  const clock = settableClock(time, true);
  const workspace = await Workspace.open({ dataDir, mode, demo, clock });
  cleanup.defer(() => workspace.close());
  const server = await serveBrowser(workspace, 0);
  cleanup.defer(server.close);

  async function signInAs(username: string) {
    const session = workspace.host.context.sessions.open(username);
    await page.evaluate((token) => sessionStorage.setItem('session', token), session);
    await page.reload();
    await expect(page.getByRole('navigation', { name: 'Screens' })).toBeVisible();
  }

  if (as) await addOperators(workspace.host);
  await page.goto(`${server.url}#${screen}`);
  if (as && mode === 'live') await signInAs(as);
  else if (as) {
    await page.getByLabel('Demo account').selectOption(as);
    await expect(page.getByLabel('Demo account')).toHaveValue(as);
  }
  return { ...drive(workspace.host), workspace, dataDir, url: server.url, setTime: clock.set, signInAs };
}

/** `start()` runs the real host and database and opens the page on them. A page error or CSP breach fails the test. */
export const test = base.extend<{ start: (options?: ConsoleOptions) => ReturnType<typeof startConsole> }>({
  start: async ({ page }, use) => {
    const cleanup = new AsyncDisposableStack();
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await use((options) => startConsole(page, cleanup, options));
    const seen = [...errors];
    await cleanup.disposeAsync();
    expect(seen).toEqual([]);
  },
});

export const goTo = (page: Page, screen: string) =>
  page.getByRole('navigation', { name: 'Screens' }).getByRole('link', { name: screen, exact: true }).click();

/** The data rows of the grid with this label. */
export const rowsOf = (within: Page | Locator, label: string) =>
  within.locator(`.grid:has([aria-label="${label}"]) .ag-row`);

export async function expectAccessible(page: Page) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}\n${nodes[0].failureSummary}`)).toEqual([]);
}
