import { SCREEN_KEYS, SCREEN_TITLES } from '../../app/runtime/screens.ts';
import { expect, expectAccessible, goTo, test } from './console.ts';

const MOST_STOPS = 60;

/** Presses Tab until the focus is back in the top bar, and gives the enabled controls that it never reached. */
async function missedByTab(page) {
  await page.getByRole('main').focus();
  for (let stop = 0; stop < MOST_STOPS; stop++) {
    await page.keyboard.press('Tab');
    const hasLeft = await page.evaluate(() => {
      document.activeElement.setAttribute('data-reached', '');
      return !document.activeElement.closest('main');
    });
    if (!hasLeft) continue;
    const controls = 'main :is(button, select, input:not([type=radio]), a[href]):not(:disabled, [tabindex="-1"])';
    return page.locator(`${controls}:not([data-reached], .grid *):visible`).allTextContents();
  }
  return ['the focus never left the screen'];
}

test('every screen opens by a key, fits the window, is crossed by Tab and passes axe', async ({ page, start }) => {
  await start({ mode: 'demo', demo: { still: true }, as: 'administrator' });
  await page.keyboard.press('Alt+0');
  await expect(page.getByRole('main', { name: 'Settings' })).toBeVisible();
  for (const [screen, title] of Object.entries(SCREEN_TITLES)) {
    await (SCREEN_KEYS[screen] ? page.keyboard.press(`Alt+${SCREEN_KEYS[screen]}`) : goTo(page, title));
    await expect(page.getByRole('main', { name: title })).toBeFocused();
    await expect(page.locator('main :is(button, input):visible').first()).toBeVisible();
    // Again, if a panel arrived behind the focus.
    await expect.poll(() => missedByTab(page), title).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), title).toBe(1280);
    for (const colorScheme of ['dark', 'light'] as const) {
      await page.emulateMedia({ colorScheme });
      await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
      await expectAccessible(page);
    }
  }
});
