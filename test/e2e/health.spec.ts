import { order, quote } from '../support/commands.ts';
import { expect, expectAccessible, goTo, rowsOf, test } from './console.ts';

test('an alarm shows on every screen and in the navigation until it is acknowledged', async ({ page, start }) => {
  const { context, submit } = await start();
  const link = page.getByRole('navigation').getByRole('link', { name: 'Health', exact: true });
  const bar = page.locator('.alarm-bar');
  context.banners.alarm('first', 'The first thing broke.');
  context.banners.raise({ key: 'second', tone: 'danger', text: 'The <b>second</b> thing is broken.' });
  await expect(bar).toContainText('The <b>second</b> thing is broken.');
  await expect(link).toHaveAccessibleDescription('2 open alarms');
  await expect(page).toHaveTitle(/^ALARM/);

  await bar.getByRole('button', { name: 'Acknowledge' }).dblclick({ delay: 300 });
  await expect(bar).toContainText('The first thing broke.');
  await expect(page.locator('.notice')).toContainText('second');
  await goTo(page, 'Health');
  const alarms = page.getByRole('region', { name: 'Alarms' });
  await expect(alarms.getByRole('listitem')).toContainText([/Open.*first/, /Still going on.*Acknowledged by desk/]);
  await expect(rowsOf(page, 'Ports and feeds')).toHaveCount(2);
  await expect(async () => {
    await submit(quote('10.00', '10.05'));
    await expect(page.getByRole('region', { name: 'Commit time, ms' })).toContainText(/Median\d/, { timeout: 300 });
  }).toPass();
  await expectAccessible(page);
  await alarms.getByRole('button', { name: 'Acknowledge all' }).click();
  await expect(bar).toBeHidden();
  await expect(link).toHaveText('Health');
});

test('a journal that is a year ahead is brought back from the screen', async ({ page, start }) => {
  const { context, submit, setTime } = await start({ screen: 'health' });
  setTime('2027-11-19T10:00:00-05:00');
  await submit(order('1', 'buy', '10.00'));
  setTime('2026-11-20T10:05:00-05:00');
  await page.getByRole('button', { name: "Return to the clock's time" }).click();
  await page.getByRole('button', { name: 'Close the day and return' }).click();
  await expect(page.getByRole('contentinfo')).toContainText('Trading day 2026-11-20');
  expect(context.audit.about('clock')).toMatchObject([{ actor: 'desk' }]);
});

test('a host that stops answering is not shown as live', async ({ page, start }) => {
  const { host } = await start();
  const header = page.locator('.top-bar');
  await expect(header).toContainText('LIVE');
  const hung = Promise.withResolvers();
  const { call } = host;
  host.call = (...args) => hung.promise.then(() => call(...args));
  await expect(header).toContainText('DISCONNECTED');
  await expect(header).not.toContainText('LIVE');
  hung.resolve(undefined);
  await expect(header).toContainText('LIVE');
});

test('the navigation fits 1280 pixels with thirteen screens and two counts', async ({ page, start }) => {
  const { context } = await start({ mode: 'demo', demo: { still: true }, as: 'administrator' });
  for (let n = 0; n < 120; n++) context.banners.alarm(`${n}`, 'Text.');
  const navigation = page.getByRole('navigation', { name: 'Screens' });
  await expect(navigation).toContainText('99+');
  const overflow = await navigation.evaluate((nav) => {
    const [members, count] = [nav.querySelector('[href*=members]'), nav.querySelector('.count')];
    while (nav.children.length < 13) nav.append(members.cloneNode(true));
    members.append(count.cloneNode(true));
    return nav.scrollWidth - nav.clientWidth;
  });
  expect(overflow).toBe(0);
});
