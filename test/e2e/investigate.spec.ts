import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { tradeTheMorning } from '../features/investigation/member-call.ts';
import { expect, expectAccessible, goTo, rowsOf, test } from './console.ts';
import { expectRows, panel, useDialog } from './market-page.ts';

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const tab = (page: Page, name: string) => page.getByRole('tab', { name }).click();

async function choose(page: Page, files: Record<string, string | Buffer>, by = 'Open files…') {
  const chooser = page.waitForEvent('filechooser');
  await button(page, by).click();
  const chosen = Object.entries(files).map(([name, content]) => ({
    name,
    mimeType: 'text/plain',
    buffer: Buffer.from(content, 'latin1'),
  }));
  await (await chooser).setFiles(chosen);
}

const chartHas = (page: Page, colour: number[]) =>
  page.locator('canvas').evaluate((canvas: HTMLCanvasElement, wanted) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    const isNear = (at: number) => wanted.every((part, channel) => Math.abs(data[at + channel] - part) < 20);
    return data.some((_, at) => at % 4 === 0 && data[at + 3] > 200 && isNear(at));
  }, colour);

async function goToText(page: Page, text: string) {
  await page.getByLabel('Go to a time, order or trade').fill(text);
  await page.keyboard.press('Enter');
}

test('a member asks why someone else got the fill, and is answered with proof from a FIX log and a quote file', async ({
  page,
  start,
}) => {
  const host = await start({ screen: 'investigate' });
  const { log, quotes } = await tradeTheMorning(host);
  const liveSeq = host.context.venue.engine.seq;
  await expectAccessible(page);

  await choose(page, { 'fix.log': log, 'quotes.csv': quotes });
  await expect(panel(page, 'Replay')).toContainText('REPLAY');
  await expect(page.getByText('LIVE', { exact: true })).toBeHidden();
  await page.getByLabel('Member', { exact: true }).selectOption('ACME');
  await goToText(page, '10:31:07');

  const answer = panel(page, 'Answer');
  await expect(answer).toContainText("Order ACME:a1 (ACME's RPI Order) did not get the fill");
  await expect(answer).toContainText(
    'It was first in line at $10.02, but order BOLT:b1 is an Enhanced RPI Order, and stepped up to $10.025',
  );
  await expect(answer).toContainText('BYX Rule 11.24(g)(1)(A)');
  await expect(answer).toBeInViewport({ ratio: 1 });
  await expect(page.getByRole('article', { name: 'Why' })).toContainText('before: NBBO 10.00 × 10.05, RLI Buy');
  await expect(page.getByRole('table', { name: 'Queue' }).getByRole('row')).toHaveText([
    /Outcome/,
    /ACME:a1.*Stepped over/,
    /BOLT:b1.*Got 100 shares at \$10\.025/,
    /CRUX:c1.*Does not improve/,
  ]);
  await expect(answer.locator('abbr', { hasText: /^reach$/ })).toHaveAttribute('title', /furthest price/);
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await button(page, 'Copy for ACME').click();
  await expect(page.getByText('Copied.')).toBeVisible();
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  expect(copied).toContain('The public feed shows 100 shares at $10.025 traded');
  expect(copied).not.toMatch(/BOLT|Enhanced|\$10\.01|step/);

  // The member stands out, and its rivals stay until they are asked to go.
  await expectRows(page, 'Bids', ['order'], [['ACME:a1'], ['CRUX:c1']]);
  await expect(rowsOf(page, 'Bids').and(page.locator('.own-row'))).toHaveText([/ACME:a1/]);
  await page.getByLabel('Only ACME').check();
  await expectRows(page, 'Bids', ['order'], [['ACME:a1']]);
  await page.getByLabel('Only ACME').uncheck();
  await expect.poll(() => chartHas(page, [180, 83, 9])).toBe(true);
  await page.locator('.u-over').hover({ position: { x: 160, y: 5 } });
  await expect(page.getByRole('tooltip')).toContainText(/10\.00 × 10\.05, RLI Buy.*ACME: \d00 bid at 10\.02/);

  await tab(page, 'Raw');
  await expect(page.getByRole('table', { name: 'Fields of New Order Single' })).toContainText(
    /11ClOrdIDr1.*9416ExtExecInstP Retail Type 1/,
  );
  await expectAccessible(page);
  await tab(page, 'Activity');
  await expectRows(page, 'Activity', ['symbol', 'rpiOrders', 'bought'], [['XYZ', '1', '450']]);
  await tab(page, 'Why');
  await expectAccessible(page);

  const download = page.waitForEvent('download');
  await useDialog(page, 'Export proof…');
  const archive = readFileSync(await (await download).path());
  expect(host.context.venue.engine.seq).toBe(liveSeq);
  await expect(button(page, 'Export proof…')).toBeFocused();

  await button(page, 'Close').click();
  await rowsOf(page, 'Incidents').getByText('ACME in XYZ at 10:31:07').click();
  await button(page, 'Order ACME:a1 at 10:31:07').click();
  await expect(answer).toContainText('stepped up to $10.025');

  await choose(page, { 'proof.zip': archive });
  await expect(page.getByText('give the same trades and findings here')).toBeVisible();
  await expect(answer).toContainText('stepped up to $10.025');
});

test('one cursor drives every panel, and going back leaves no row doubled or missing', async ({ page, start }) => {
  const host = await start({ screen: 'investigate' });
  await tradeTheMorning(host);
  await button(page, 'Journal day').click();
  await page.getByRole('menuitem', { name: /today/ }).click();
  const expectMoment = async (trades: string[], bids: string[][], nbbo: string) => {
    await expectRows(
      page,
      'Trades',
      ['no'],
      trades.map((no) => [no]),
    );
    await expectRows(page, 'Bids', ['order', 'qty'], bids);
    await expect(page.getByLabel('NBBO')).toContainText(nbbo);
  };
  await expectMoment(['5', '4', '3', '2', '1'], [['CRUX:c1', '100']], '10.01 × 10.05');

  await goToText(page, '#2');
  await expectMoment(
    ['2', '1'],
    [
      ['ACME:a1', '400'],
      ['CRUX:c1', '100'],
    ],
    '10.00 × 10.05',
  );
  await button(page, 'Previous trade').click();
  await button(page, 'Step back').click();
  await expectMoment(
    [],
    [
      ['ACME:a1', '500'],
      ['BOLT:b1', '100'],
      ['CRUX:c1', '100'],
    ],
    '10.00 × 10.05',
  );
  await expect(panel(page, 'Book')).toContainText('RLI Buy');

  await page.getByLabel('Speed').fill('600');
  await button(page, 'Play').click();
  await expectMoment(['5', '4', '3', '2', '1'], [['CRUX:c1', '100']], '10.00 × 10.04');
  await expect(panel(page, 'Book')).toContainText('RLI Off');
  await expect(button(page, 'Play')).toBeVisible();

  await page.locator('.u-over').click({ position: { x: 1, y: 10 } });
  await expect(page.getByLabel('Cursor')).toContainText('10:30:01');
  await goToText(page, 'c4');
  await expect(panel(page, 'Answer')).toContainText('was rejected');
  await goToText(page, 'nothing');
  await expect(page.getByRole('alert')).toContainText('There is no order or trade "nothing"');

  await goTo(page, 'Market');
  await expect(page.getByText('REPLAY')).toBeHidden();
  await rowsOf(page, 'Trades').filter({ hasText: '10.025' }).dblclick();
  await expect(panel(page, 'Answer')).toContainText('by stepping up from its ranked price of $10.01');
  await page.keyboard.press('Escape');
  await page.evaluate(
    (day) => location.assign(`#investigate?day=${day}&seq=7&order=BOLT:b1`),
    host.context.venue.day.id,
  );
  await expect(panel(page, 'Answer')).toContainText("Order BOLT:b1 (BOLT's Enhanced RPI Order) got the fill");
});

test('the audit shows a planted divergence, and What if shows another rulebook’s fills', async ({ page, start }) => {
  const { log, quotes } = await tradeTheMorning(await start({ screen: 'investigate' }));
  await choose(page, { 'fix.log': log.replaceAll(/31=10\.0250?/g, '31=9.99') });
  await choose(page, { 'quotes.csv': quotes }, 'Add a quote file…');
  await tab(page, 'Audit (1)');
  await expectRows(page, 'Divergences', ['kind'], [['Trade-through']]);
  await expectAccessible(page);
  await button(page, 'See what the rules give').click();
  await expect(page.getByRole('article', { name: 'Why' })).toContainText('below the protected bid');

  await tab(page, 'What if');
  await button(page, 'Compare').click();
  await expect(rowsOf(page, 'Differences').filter({ hasText: 'RETL:r1' })).toContainText(
    /100 at \$10\.025 with BOLT:b1.*100 at \$10\.02 with ACME:a1/,
  );
  await expectAccessible(page);
});

test('an ambiguous file asks its question, and the filings’ examples open from a menu', async ({ page, start }) => {
  await start({ screen: 'investigate', as: 'read-only' });
  await choose(page, { 'quotes.csv': 'type,time,symbol,bid,ask\nquote,01/02/2026 10:00:00,ABC,10.00,10.05\n' });
  await expect(page.getByRole('alert')).toContainText('quotes.csv, line 2');
  await page.getByLabel('01/02/2026 is').selectOption('dmy');
  await button(page, 'Read again').click();
  await expect(panel(page, 'Replay')).toContainText('2026-02-01');

  await button(page, 'Examples').click();
  await page.getByRole('menuitem', { name: 'SR-CboeBYX-2025-007 example 1', exact: true }).click();
  await expect(panel(page, 'Answer')).toContainText('sold 100 shares at $10.03');
  // The trade shares the last step with a change of the RLI, and is the only thing on the chart that is blue.
  await expect.poll(() => chartHas(page, [24, 89, 176])).toBe(true);
  await expect(button(page, 'Export proof…')).toBeDisabled();
});

test('one member’s log says what it cannot show, and Go takes an OrderID and a FIX timestamp', async ({
  page,
  start,
}) => {
  await start({ screen: 'investigate' });
  const read = (name: string) => readFileSync(new URL(`../fixtures/order-logs/${name}`, import.meta.url));
  const log = read('per-session/MAKR.messages.log');
  await choose(page, {
    'MAKR.log': log,
    'quotes.csv': `${read('base/quotes.csv')}Total,,,\n`,
    'other.log': String(read('on-behalf/fix.log')).replaceAll('55=ABC', '55=XYZ'),
  });
  await expect(page.getByText('The files hold orders but no quotes for XYZ.')).toBeVisible();
  await goToText(page, 'O1');
  await expect(page.getByText('Several members have an order "O1"')).toBeVisible();
  await goToText(page, '20260320-14:31:07');
  await expect(panel(page, 'Answer')).toContainText('was filled for 100 shares at $10.002 at 10:31:07.001');
  await expect(page.getByRole('article', { name: 'Why' })).toContainText('In doubt. The files hold only some');
  await tab(page, 'Audit');
  await expect(page.getByText('No divergence in what could be checked')).toBeVisible();
  await tab(page, 'Unchecked trades (1)');
  await expect(rowsOf(page, 'Unchecked trades')).toHaveText([/ABC.*MAKR:m1 trading, 100 shares.*not in the files/]);
  await page.getByRole('button', { name: /1 dropped/ }).click();
  await expect(page.getByText('1 row with no record')).toBeVisible();

  const symbol = page.getByRole('combobox', { name: 'Symbol' });
  await symbol.fill('yz');
  await expect(page.getByRole('option')).toHaveText(['XYZ']);
  await page.keyboard.press('Enter');
  await expect(panel(page, 'XYZ spread')).toBeVisible();
  await expect(symbol).toHaveValue('XYZ');
  await symbol.fill('a');
  await page.getByRole('option', { name: 'ABC' }).click();
  await expect(panel(page, 'ABC spread')).toBeVisible();

  await choose(page, { 'fix.log': read('bust/fix.log'), 'quotes.csv': read('base/quotes.csv') });
  await expect(panel(page, 'Replay')).toContainText('fix.log');
  await expect(rowsOf(page, 'Trades').and(page.locator('.broken-row'))).toHaveText([/BROKEN/]);
  await goToText(page, 'O1');
  await expect(panel(page, 'Answer')).toContainText('MAKR:m1');
});
