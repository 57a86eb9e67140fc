import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, expect, type Page, test } from '@playwright/test';
import { serveTeam } from '../../app/main/browser/team.ts';
import { Workspace } from '../../app/main/host/workspace.ts';
import { hashPassphrase } from '../../app/runtime/passphrase.ts';
import { launchOptions } from '../../scripts/chromium.js';
import { writeCertificate } from '../support/certificate.ts';
import { order, quote } from '../support/commands.ts';
import { addOperators, drive, settableClock } from '../support/driver.ts';
import { goTo } from './console.ts';
import { expectRows, fill, outcome, panel, sendOrder } from './market-page.ts';
import { answer, button } from './members-page.ts';

const PASSPHRASE = 'a long enough passphrase';

async function serveOverTls(cleanup: AsyncDisposableStack) {
  const folder = mkdtempSync(join(tmpdir(), 'rpi-e2e-'));
  cleanup.defer(() => rmSync(folder, { recursive: true, force: true }));
  const clock = settableClock('2026-11-20T10:00:00-05:00', true);
  const workspace = await Workspace.open({ dataDir: join(folder, 'data'), mode: 'live', demo: { still: true }, clock });
  cleanup.defer(() => workspace.close());
  await addOperators(workspace.host);
  const { venue, operators } = workspace.host.context;
  const hash = await hashPassphrase(PASSPHRASE);
  await venue.transact(() => operators.list().map(({ username }) => operators.setPassphraseHash(username, hash)));
  const { cert, key } = await writeCertificate(folder);
  const server = await serveTeam(workspace, { port: 0, cert, key });
  cleanup.defer(server.close);
  return { ...drive(workspace.host), url: server.url };
}

/** ACME is refused as an RMO and appeals, to a Panel that must vote. */
async function lodgeAppeal({ as, upload }) {
  const reviewer = (method: string, input: object) => as('reviewer')(`membership.${method}`, input);
  const receivedOn = '2026-11-20';
  await as('cro')('membership.setSafeguards', { panelVotes: true });
  await reviewer('addMember', { mpid: 'ACME', name: 'Acme Example', crd: '12345' });
  const id = await reviewer('apply', { mpid: 'ACME', venue: 'BYX', basis: 'retail-business', receivedOn });
  for (const paper of [
    { kind: 'form' },
    { kind: 'supporting' },
    { kind: 'attestation', signer: 'A. Signer', signedOn: receivedOn, wording: '2018' },
    { kind: 'policies', topics: ['due-diligence', 'monitoring'] },
  ]) {
    await reviewer('attach', { id, files: [await upload('paper.txt', paper.kind)], ...paper });
  }
  const decisionId = await reviewer('disapprove', { id, reasons: 'Not retail.' });
  await reviewer('lodgeAppeal', { decisionId, grounds: 'It is retail.', receivedOn });
  await as('coo')('membership.designateOfficers', { id: 1, officers: ['officer1', 'officer2'] });
}

test('over TLS, a Panel decides an appeal from three browsers while the desk trades and another sees the demo', async () => {
  test.slow();
  const cleanup = new AsyncDisposableStack();
  const errors: string[] = [];
  try {
    const served = await serveOverTls(cleanup);
    expect(served.url).toMatch(/^https:/);
    await lodgeAppeal(served);
    await served.submit(
      quote('10.00', '10.05'),
      order('rpi', 'buy', '10.015', { rpi: true }),
      order('lit', 'sell', '10.05', { qty: 900 }),
    );

    async function signIn(username: string, screen: string): Promise<Page> {
      const browser = await chromium.launch(launchOptions());
      cleanup.defer(() => browser.close());
      const page = await browser.newPage({ ignoreHTTPSErrors: true });
      page.on('pageerror', (error) => errors.push(error.message));
      page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
      await page.goto(served.url);
      await fill(panel(page, 'Sign in'), { Username: username, Passphrase: PASSPHRASE });
      await page.keyboard.press('Enter');
      await goTo(page, screen);
      return page;
    }
    const [cro, first, second] = [
      await signIn('cro', 'Appeals'),
      await signIn('officer1', 'Appeals'),
      await signIn('officer2', 'Appeals'),
    ];
    const [desk, visitor] = [await signIn('desk', 'Market'), await signIn('read-only', 'Settings')];

    async function sendRetailOrder() {
      await sendOrder(desk, 'Sell', 'Retail Type 1', { Symbol: 'ABC', Member: 'ACME', Limit: '10.00' });
      return outcome(desk);
    }
    const vote = (page: Page, ruling: string) =>
      answer(page, button(page, 'Vote…'), { 'I vote to': ruling, 'Your reasons': 'On the record.' });

    await button(visitor, 'Open the demo market').click();
    await expect(visitor.getByRole('banner')).toContainText('DEMO');
    await expect(await sendRetailOrder()).toContainText('Rejected: Only a Retail Member Organization');

    await answer(cro, button(cro, 'Name chair…'));
    await Promise.all([
      vote(first, 'Overturn'),
      vote(second, 'Uphold'),
      sendOrder(desk, 'Buy', 'Limit', { Symbol: 'ABC', Member: 'BUYR', Limit: '10.05' }),
    ]);
    await expect(outcome(desk)).toContainText('Filled 100 at 10.05');
    await vote(cro, 'Overturn');
    await answer(cro, button(cro, 'Record decision…'));
    for (const page of [cro, first, second])
      await expectRows(page, 'Appeals', ['mpid', 'state'], [['ACME', 'Overturned']]);
    await expect(await sendRetailOrder()).toContainText('Filled 100 at 10.015');
    for (const page of [cro, first, second, desk]) await expect(page.getByRole('banner')).toContainText('LIVE');

    await visitor.reload();
    await expect(visitor.getByRole('banner')).toContainText('DEMO');
    await button(visitor, 'Leave demo').click();
    await expect(visitor.getByRole('banner')).toContainText(/LIVE.*Demo Read-only/);
    expect(errors).toEqual([]);
  } finally {
    await cleanup.disposeAsync();
  }
});
