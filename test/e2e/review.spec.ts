import type { Page } from '@playwright/test';
import { expect, expectAccessible, goTo, rowsOf, test } from './console.ts';
import { expectRows, fill } from './market-page.ts';
import { answer, button, byx, choose, dialog, preview, rowOf, save, submit, viewer } from './members-page.ts';

/** A page of blue, in a standard font that it does not embed, with a script that asks to run when it opens. */
const FORM = `%PDF-1.4
1 0 obj <</Type/Catalog/Pages 2 0 R/OpenAction<</S/JavaScript/JS(app.alert('ran'))>>>> endobj
2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj
3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents 4 0 R
/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Times-Roman>>/Z<</Type/Font/Subtype/Type1/BaseFont/ZapfDingbats>>>>>>>> endobj
4 0 obj <<>> stream
BT /F 24 Tf 72 720 Td (Application of Acme) Tj /Z 24 Tf ( 4) Tj ET 0 0 1 rg 100 200 400 400 re f
endstream endobj
trailer <</Root 1 0 R>>`;

/** As a scanner writes a page: one black image, in fax coding, which PDF.js decodes with a file of its own. */
const SCAN = `%PDF-1.4
1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj
3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents 4 0 R/Resources<</XObject<</I 5 0 R>>>>>> endobj
4 0 obj <<>> stream
612 0 0 792 0 0 cm /I Do
endstream endobj
5 0 obj <</Subtype/Image/Width 8/Height 8/BitsPerComponent 1/ColorSpace/DeviceGray/Decode[1 0]
/Filter[/ASCIIHexDecode/CCITTFaxDecode]/DecodeParms[null<</K -1/Columns 8/Rows 8>>]>> stream
FF001001>
endstream endobj
trailer <</Root 1 0 R>>`;

const middlePixel = (page: Page) =>
  viewer(page)
    .locator('canvas')
    .evaluate((canvas: HTMLCanvasElement) => [
      ...canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data,
    ]);

test('30 existing RMOs move in with one import', async ({ page, start }) => {
  const { workspace } = await start({ as: 'reviewer', screen: 'members' });
  const mpids = Array.from({ length: 30 }, (_, at) => `RM${10 + at}`);
  const rows = mpids.map(
    (mpid, at) =>
      `${mpid},Example Broker ${at},${100 + at},N/A,BYX,Active,3/17/${2013 + (at % 10)},${at % 5 ? 'N' : 'Y'}`,
  );
  const list = ['MPID,Firm,CRD,Email,Venue,Status,Approval Date,Principal', ...rows, 'Total,30 firms,,,,,,'].join(
    '\r\n',
  );
  await choose(page, button(page, 'Import…'), 'rmos.csv', list);
  await expect(dialog(page)).toContainText('30 statuses will be carried over');
  await submit(page);
  await expect(dialog(page)).toBeHidden();
  expect(mpids.filter((mpid) => workspace.host.context.venue.engine.rmo(mpid)?.status === 'approved')).toEqual(mpids);
  await expect(rowsOf(page, 'Open matters')).toHaveCount(0);

  await page.getByRole('tab', { name: 'Roster by date' }).click();
  await expect(page.getByText('30 RMOs at the end of 2026-11-20')).toBeVisible();
  await page.getByLabel('As of').fill('2014-12-31');
  await expect(page.getByText('6 RMOs at the end of 2014-12-31')).toBeVisible();
  await rowsOf(page, 'Roster').filter({ hasText: 'RM10' }).click();
  await expect(byx(page)).toContainText('since 2013-03-17 · carried over · also as principal');
  await answer(page, button(rowOf(page, 'Status on each venue', 'EDGX'), 'Carry over…'), {
    'Original date': '2026-04-10',
  });
  await expect(page.getByRole('article', { name: 'EDGX · Carried over · 2026-04-10' })).toBeVisible();
  await expectAccessible(page);
});

test('from documents on screen to a second approval, a served notice and a divided Panel', async ({ page, start }) => {
  test.slow();
  const { as, signInAs } = await start({ as: 'cro', screen: 'members' });
  const contacts = [{ name: 'A. Contact', email: 'cco@acme.example' }];
  await as('reviewer')('membership.addMember', { mpid: 'ACME', name: 'Acme Example', crd: '12345', contacts });
  const task = (text: string) => rowsOf(page, 'Open matters').filter({ hasText: text });
  const alerts: string[] = [];
  page.on('dialog', (alert) => void alerts.push(alert.message()));

  await test.step('the CRO sets the letterhead and requires a second approval', async () => {
    await button(page, 'Exchange settings…').click();
    await fill(dialog(page), { Address: '2 Example Plaza', Email: 'rmo@exchange.example' });
    await submit(page);
    await expect(page.getByText('carry this letterhead')).toBeVisible();
    await page.getByRole('tab', { name: 'Safeguards' }).click();
    await page.getByLabel('A second person approves').check();
    await submit(page);
    await expect(page.getByText('The safeguards are saved')).toBeVisible();
  });

  await test.step('documents are read beside the checklist, and nothing in them runs', async () => {
    await signInAs('reviewer');
    await rowsOf(page, 'Members').first().click();
    await answer(page, button(byx(page), 'New application…'));
    const read = async (name: string, content: string | Uint8Array) => {
      await choose(page, button(rowOf(page, 'Checklist', 'Supporting documents'), 'Attach…'), name, content);
      await button(page, name).click();
    };
    await read('form.pdf', FORM);
    await expect(viewer(page)).toContainText('Application of Acme');
    expect(await middlePixel(page)).toEqual([0, 0, 255, 255]);
    await expect(page.getByRole('table', { name: 'Checklist' })).toBeInViewport();
    await expectAccessible(page);
    await read('scan.pdf', SCAN);
    await expect.poll(() => middlePixel(page)).toEqual([0, 0, 0, 255]);
    await read('screen.png', await page.screenshot());
    await expect(viewer(page).getByRole('img', { name: 'The picture' })).toBeVisible();
    await read('logo.svg', '<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"/>');
    await expect(viewer(page)).toContainText('onload="alert(1)"');
    await read('cut.pdf', '%PDF-1.7\n');
    await expect(viewer(page)).toContainText('This PDF cannot be shown');
    expect(alerts).toEqual([]);
    await button(viewer(page), 'Close').click();
  });

  await test.step('a second person approves the notice', async () => {
    await answer(page, button(page, 'Disapprove…'), { Reasons: 'The flow does not look retail.' });
    await expect(byx(page)).toContainText('a decision awaits approval');
    await expect(button(page, 'Read and approve…')).toHaveCount(0);
    await signInAs('reviewer2');
    await task('needs a second approval').click();
    await button(page, 'Read and approve…').click();
    await expect(preview(page)).toContainText(/does not look retail.*2\s+Example\s+Plaza/);
    await expectAccessible(page);
    await submit(page);
    await expect(byx(page)).toContainText('Disapproved');
  });

  await test.step('it is served', async () => {
    await task('Deliver BYX-ACME-1').click();
    expect(`${await save(page, button(page, 'Save as email'))}`).toMatch(/To: .*cco@acme\.example.*application\/pdf/s);
    await answer(page, button(page, 'Record delivery…'));
    await expect(page.getByText('by email to A. Contact, cco@acme.example')).toBeVisible();
    await expect(task('Deliver')).toHaveCount(0);
  });

  await test.step('the Panel divides, and the majority decides', async () => {
    await answer(page, button(byx(page), 'Enter appeal…'), { "The appellant's grounds": 'It is retail.' });
    await as('cro')('membership.nameChair', { id: 1, chair: 'cro' });
    await as('coo')('membership.designateOfficers', { id: 1, officers: ['officer1', 'officer2'] });
    for (const [voter, ruling, reasons] of [
      ['officer1', 'Uphold', ''],
      ['officer2', 'Overturn', 'The sample shows individuals.'],
      ['cro', 'Uphold', 'The record is too thin.'],
    ]) {
      await signInAs(voter);
      await goTo(page, 'Appeals');
      await expect(button(page, 'Record decision…')).toBeDisabled();
      await answer(page, button(page, 'Vote…'), { 'I vote to': ruling, 'Your reasons': reasons });
    }
    await answer(page, button(page, 'Record decision…'));
    await expectRows(page, 'Appeals', ['state'], [['Upheld']]);
    await page.getByRole('button', { name: 'Notice of RPI Panel decision' }).click();
    await expect(viewer(page)).toContainText(
      /two votes to one.*Dissent of Demo Officer Two\s*The sample shows individuals/,
    );
    await expectAccessible(page);
  });
});

test("the demo's records get a finding, and a firm's other MPID is shown", async ({ page, start }) => {
  await start({ mode: 'demo', demo: { still: true }, as: 'reviewer', screen: 'members' });
  await rowsOf(page, 'Open matters').filter({ hasText: 'need a finding' }).click();
  await button(page, 'Record finding…').click();
  await dialog(page).getByLabel('allocated after 60 seconds').first().check();
  await submit(page);
  await expect(page.getByRole('article', { name: 'records requested' })).toContainText('1 of 2 sampled orders failed');

  await rowsOf(page, 'Open matters').filter({ hasText: 'ALGR' }).click();
  await expect(page.getByText('Under the same CRD number: ALGO is disqualified on BYX')).toBeVisible();
  await button(rowOf(page, 'Status on each venue', 'EDGX'), 'New application…').click();
  await dialog(page).getByLabel('Reason for going on').fill('Its own systems.');
  await submit(page);
  await expect(page.getByRole('article', { name: 'EDGX application' })).toContainText(
    'Reason for going on: Its own systems.',
  );
});
