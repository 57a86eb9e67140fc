import { textOf } from '../formats/pdf/read.ts';
import { expect, expectAccessible, goTo, rowsOf, test } from './console.ts';
import { expectRows, outcome, sendOrder } from './market-page.ts';
import { answer, button, byx, choose, dialog, rowOf, save, submit, viewer } from './members-page.ts';

test('from application to reapplication, with the engine following each decision', async ({ page, start }) => {
  const { signInAs, setTime, submit: enter } = await start({ as: 'reviewer', screen: 'members' });
  let orders = 0;
  const openFile = async () => {
    await signInAs('reviewer');
    await goTo(page, 'Members');
    await rowsOf(page, 'Members').first().click();
  };
  const sendRetailOrder = async () => {
    await enter(
      { type: 'quote', symbol: 'ABC', bid: '10.00', ask: '10.05' },
      {
        type: 'order',
        id: `P${++orders}`,
        member: 'MAKR',
        symbol: 'ABC',
        side: 'buy',
        qty: 100,
        price: '10.015',
        rpi: true,
      },
    );
    await signInAs('desk');
    await goTo(page, 'Market');
    await sendOrder(page, 'Sell', 'Retail Type 1', { Symbol: 'ABC', Member: 'ACME', Limit: '10.00' });
  };

  await test.step('apply', async () => {
    await answer(page, button(page, 'Add member…'), {
      'Firm name': 'Acme Example',
      MPID: 'acme',
      'CRD number': '12345',
    });
    await answer(page, button(byx(page), 'New application…'));
    await expect(page.getByText('Checklist: 5 missing')).toBeVisible();
    await expect(byx(page)).toBeFocused();
    await expect(button(page, 'Approve…')).toBeDisabled();
    const attach = (item: string) => button(rowOf(page, 'Checklist', item), 'Attach…');
    await choose(page, attach('Application form'), 'form.txt');
    await choose(page, attach('Supporting documents'), 'brochure.txt');
    await answer(page, attach('Signed attestation'), { 'Signed by': 'A. Signer' }, 'attestation.txt');
    await answer(page, attach('due diligence'), {}, 'policies.txt');
    await expect(page.getByText('Checklist: complete')).toBeVisible();
    await expectAccessible(page);
  });

  await test.step('disapprove', async () => {
    await answer(page, button(page, 'Disapprove…'), { Reasons: 'The flow does not look retail.' });
    await expect(byx(page)).toContainText('appeal by 2026-11-30 · reapply from 2027-02-18');
    await page.getByRole('tab', { name: 'Decisions' }).click();
    await button(page, 'BYX-ACME-1 Notice of disapproval.pdf').click();
    const notice = await textOf(await save(page, button(viewer(page), 'Save')));
    expect(notice).toContain('Appeal by Monday, November 30, 2026 Reapply from Thursday, February 18, 2027');
  });

  await test.step('appeal', async () => {
    await answer(page, button(byx(page), 'Enter appeal…'), { "The appellant's grounds": 'It is retail.' });
    await expectRows(page, 'Appeals', ['state', 'mpid', 'due'], [['Needs a Panel', 'ACME', '2026-12-21']]);
    await expect(button(page, 'Name chair…')).toBeDisabled();
    await expect(page.getByRole('region', { name: 'Appeal 1' })).toContainText(
      /It is retail.*does not look retail.*brochure/,
    );
    await expectAccessible(page);
  });

  await test.step('overturn', async () => {
    await signInAs('coo');
    await answer(page, button(page, 'Designate officers…'), {
      'First officer': 'Demo Officer One',
      'Second officer': 'Demo Officer Two',
    });
    await signInAs('cro');
    await answer(page, button(page, 'Name chair…'));
    await answer(page, button(page, 'Record decision…'), { 'The Panel decides to': 'Overturn', Reasons: 'It is.' });
    await expectRows(page, 'Appeals', ['state'], [['Overturned']]);
    await expect(page.getByRole('article', { name: 'RPI Panel', exact: true })).toBeFocused();
  });

  await test.step('a Retail Order trades', async () => {
    await sendRetailOrder();
    await expect(outcome(page)).toContainText('Filled 100 at 10.015');
  });

  await test.step('disqualify, and the next is rejected', async () => {
    await openFile();
    await answer(page, button(byx(page), 'Disqualify…'), { Grounds: 'An algorithm sent the orders.' }, 'orders.txt');
    await expect(byx(page)).toContainText('Disqualified');
    await sendRetailOrder();
    await expect(outcome(page)).toContainText('Rejected: Only a Retail Member Organization');
  });

  await test.step('a reapplication is refused on day 89 and taken on day 90', async () => {
    setTime('2027-02-17T23:00:00-05:00');
    await openFile();
    await button(byx(page), 'New application…').click();
    await expect(page.getByLabel('Received on')).toHaveValue('2027-02-17');
    await submit(page);
    await expect(dialog(page).getByRole('alert')).toContainText('Too early: ACME may reapply on BYX from 2027-02-18');
    await expectAccessible(page);

    setTime('2027-02-18T09:00:00-05:00');
    await openFile();
    await expect(page.getByRole('contentinfo')).toContainText('Trading day 2027-02-18');
    await answer(page, button(byx(page), 'New application…'));
    await expect(page.getByRole('article', { name: 'BYX application received 2027-02-18' })).toContainText('In review');
  });
});

test('imported names stay text in grids, notices and CSV', async ({ page, start }) => {
  const { as } = await start({ as: 'reviewer', screen: 'members' });
  const list = 'MPID,Name,CRD\nCALC,=1+1,1\nHTML,<img src=x>,2\n';
  await choose(page, button(page, 'Import…'), 'members.csv', `${list}LOST,No Number,\n`);
  await expectRows(page, 'Rows to import', ['line', 'note'], [['4', 'A CRD number is up to nine digits.']]);
  await submit(page);
  await expect(dialog(page)).toContainText('members.csv, line 4');
  await button(dialog(page), 'Cancel').click();

  await choose(page, button(page, 'Import…'), 'members.csv', list);
  await expectRows(page, 'Rows to import', ['name'], [['=1+1'], ['<img src=x>']]);
  await expectAccessible(page);
  await submit(page);
  await expectRows(page, 'Members', ['name'], [['=1+1'], ['<img src=x>']]);
  expect(`${await save(page, button(page, 'Export CSV'))}`).toMatch(/CALC,'=1\+1,.*\nHTML,<img src=x>,/);

  const reviewer = as('reviewer');
  const id = await reviewer('membership.apply', {
    mpid: 'HTML',
    venue: 'BYX',
    basis: 'routing',
    receivedOn: '2026-11-20',
  });
  await reviewer('membership.disapprove', { id, reasons: '=1+1' });
  await rowsOf(page, 'Members').filter({ hasText: 'HTML' }).click();
  await expect(page.getByRole('heading', { name: 'HTML · <img src=x>' })).toBeVisible();
  await page.getByRole('button', { name: 'Notice of' }).click();
  expect(await textOf(await save(page, button(viewer(page), 'Save')))).toMatch(/Member <img src=x>.*Reasons =1\+1/);
  await expect(page.locator('img[src="x"]')).toHaveCount(0);
});

test("the demo's tasks open their files, and an added closing moves a deadline", async ({ page, start }) => {
  await start({ mode: 'demo', demo: { still: true }, as: 'reviewer', screen: 'members' });
  await rowsOf(page, 'Open matters').filter({ hasText: 'Tardy' }).click();
  const customer = page.getByRole('article', { name: 'Tardy' });
  await expect(customer).toContainText('Overdue');
  await expectAccessible(page);
  await answer(page, button(customer, 'Record representation…'), { 'Signed by': 'A. Signer' });
  await expect(customer).toContainText('2027-11-20');
  await expect(rowsOf(page, 'Open matters').filter({ hasText: 'Tardy' })).toHaveCount(0);

  await rowsOf(page, 'Open matters').filter({ hasText: 'ready to decide' }).click();
  await answer(page, button(page, 'Approve…'));
  await expect(byx(page)).toContainText('Approved');
  await page.getByRole('tab', { name: 'History' }).click();
  await expect(rowOf(page, 'History', 'Application approved')).toContainText('Demo Reviewer');
  await expectAccessible(page);

  await goTo(page, 'Appeals');
  await answer(page, button(page, 'Add closing…'), { Day: '2026-11-24', Reason: 'Storm' });
  await expect(page.getByRole('region', { name: 'Exchange calendar' })).toContainText('Appeal by2026-12-01');
});
