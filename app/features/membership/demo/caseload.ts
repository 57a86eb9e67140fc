import { addDays } from '../../../runtime/calendar/days.ts';
import { ALGORITHMIC_RMO, DEMO_RMOS, LIQUIDITY_PROVIDERS } from '../../../venue/demo-members.ts';
import type { HostContext } from '../../../venue/feature.ts';
import { withdrawAppeal } from '../appeals/appeals.ts';
import { decideAppeal } from '../appeals/ruling.ts';
import { type Ruling, VENUES } from '../records/vocabulary.ts';
import { assign, closeApplication, comment, requestMore } from '../rules/applications.ts';
import { disapprove, withdraw } from '../rules/decisions.ts';
import { disqualify, saveDraft } from '../rules/disqualifications.ts';
import { citeFinding, recordFinding } from '../rules/findings.ts';
import { addCustomer, recordRepresentation } from '../rules/representations.ts';
import { DemoCase } from './demo-case.ts';

type Tale = (demoCase: DemoCase) => Promise<unknown>;

/** Far above any real firm's. */
const FIRST_CRD = 990_000_001;

const CASELOAD: readonly (readonly [mpid: string, name: string, tale: Tale])[] = [
  ['NEWB', 'Newcomer Example Brokerage', (demoCase) => demoCase.daysAgo(2).begin('BYX', 'routing')],
  ['ASKD', 'Παράδειγμα Example Securities', awaitingAnAnswer],
  ['REDY', 'Ready Example Investments', readyToDecide],
  ['GONE', 'Bygone Example Brokers', withdrawn],
  ['DENY', 'Пример Example Trading', (demoCase) => disapproved(demoCase, 1)],
  ['PLEA', 'Placeholder and Sons', async (demoCase) => demoCase.appeal(await disapproved(demoCase, 6), OUR_FLOW)],
  ['DROP', 'Specimen Share Dealing', appealWithdrawn],
  ['ALGO', 'Make-Believe Algorithms', disqualifiedAndOverdue],
  ['UPHD', 'Dummy Direct Access', (demoCase) => heard(demoCase, 120, 'upheld')],
  ['MODI', 'Invented Wealth Société', (demoCase) => heard(demoCase, 60, 'modified')],
  ['OVER', 'Pretend Pocket Investing', (demoCase) => heard(demoCase, 45, 'overturned')],
];

const OUR_FLOW =
  'The sample was drawn from our institutional desk by mistake. Retail Orders would come only from individuals.';

/** The demo market's members, and a case in every state. */
export async function seedCaseload(context: HostContext): Promise<void> {
  const tales = [
    ...DEMO_RMOS.map(({ mpid, name }) => [mpid, name, establishedRmo] as const),
    ...LIQUIDITY_PROVIDERS.map(({ mpid, name }) => [mpid, name] as const),
    ...CASELOAD,
  ];
  // Side by side, so that their steps share commits and fill the time that notices take to print.
  await Promise.all(
    tales.map(async ([mpid, name, tale], index) => {
      const demoCase = new DemoCase(context, mpid).daysAgo(500);
      await demoCase.join(name, String(FIRST_CRD + index));
      await tale?.(demoCase);
    }),
  );
  await divisionThatThoughtBetter(new DemoCase(context, 'RETX').daysAgo(30));
}

async function establishedRmo(demoCase: DemoCase): Promise<void> {
  const routes = demoCase.mpid === 'RETL';
  const isWayward = demoCase.mpid === ALGORITHMIC_RMO.mpid;
  const form = routes || isWayward ? ({ basis: 'both', principal: routes } as const) : {};
  for (const venue of VENUES) await demoCase.becomeRmo(venue, form);
  if (routes) await inGoodOrder(demoCase);
  if (isWayward) await underSuspicion(demoCase);
}

async function represented(demoCase: DemoCase, name: string, daysAgo: number): Promise<void> {
  const since = demoCase.daysAgo(daysAgo).today;
  const customerId = await demoCase.do(addCustomer, {
    mpid: demoCase.mpid,
    name,
    crd: String(FIRST_CRD + daysAgo),
    since,
  });
  const files = await demoCase.paper(`Representation from ${name}`);
  await demoCase.do(recordRepresentation, { customerId, signer: 'Demo Signer', signedOn: since, files });
}

async function inGoodOrder(demoCase: DemoCase): Promise<void> {
  await represented(demoCase, 'Soon Example Partners', 340);
  await represented(demoCase, 'Prompt Example Brokers', 200);
  await examined(demoCase.daysAgo(100), 'satisfactory', 'The written policies are followed. No exceptions were found.');
}

async function underSuspicion(demoCase: DemoCase): Promise<void> {
  await represented(demoCase, 'Tardy Example Advisers', 380);
  const id = await examined(
    demoCase.daysAgo(12),
    'deficient',
    'No check is made for orders sent through the public API.',
  );
  const grounds = 'Retail Orders appear to come from a trading algorithm.';
  await demoCase.do(saveDraft, { mpid: demoCase.mpid, venue: 'BYX', grounds });
  await demoCase.do(citeFinding, { id, venue: 'BYX' });
}

async function examined(demoCase: DemoCase, result: 'satisfactory' | 'deficient', summary: string): Promise<number> {
  const examination = {
    mpid: demoCase.mpid,
    examinedOn: demoCase.today,
    examiner: 'Demo Examinations MembershipStore',
  };
  return demoCase.do(recordFinding, {
    ...examination,
    result,
    summary,
    files: await demoCase.paper('Examination report'),
  });
}

async function awaitingAnAnswer(demoCase: DemoCase): Promise<void> {
  const id = await demoCase.daysAgo(15).applyInFull('EDGX');
  await demoCase.do(assign, { id, assignee: 'reviewer' });
  await demoCase.daysAgo(9).do(requestMore, { id, text: 'Please send screenshots of the order entry page.' });
}

async function readyToDecide(demoCase: DemoCase): Promise<void> {
  const id = await demoCase.daysAgo(8).applyInFull('BYX');
  await demoCase.do(assign, { id, assignee: 'reviewer' });
  await demoCase.daysAgo(3).do(comment, { id, text: 'The order sample is consistent with individual customers.' });
}

async function divisionThatThoughtBetter(demoCase: DemoCase): Promise<void> {
  await demoCase.join(DEMO_RMOS[0]?.name ?? '', String(FIRST_CRD), 'Options Desk');
  const id = await demoCase.begin('BYX');
  await demoCase.daysAgo(20).do(closeApplication, { id, text: 'The applicant took it back.' });
}

async function withdrawn(demoCase: DemoCase): Promise<void> {
  await demoCase.becomeRmo('BYX');
  const files = await demoCase.daysAgo(40).paper('Notice of withdrawal');
  const reasons = 'The firm has sold its retail business.';
  await demoCase.do(withdraw, { mpid: demoCase.mpid, venue: 'BYX', receivedOn: demoCase.today, reasons, files });
}

async function disapproved(demoCase: DemoCase, age: number): Promise<number> {
  const id = await demoCase.daysAgo(age + 10).applyInFull('BYX');
  const reasons = 'The supporting documents do not show that the orders would originate from natural persons.';
  return demoCase.daysAgo(age).decide(disapprove, { id, reasons });
}

async function appealWithdrawn(demoCase: DemoCase): Promise<void> {
  const id = await demoCase.appeal(await disapproved(demoCase, 75), OUR_FLOW);
  await demoCase.daysAgo(68).do(withdrawAppeal, { id, files: await demoCase.paper('Withdrawal of appeal') });
}

async function disqualifiedAndOverdue(demoCase: DemoCase): Promise<void> {
  await demoCase.becomeRmo('BYX', { principal: true });
  const decision = await demoCase.daysAgo(35).decide(disqualify, {
    mpid: demoCase.mpid,
    venue: 'BYX',
    grounds: 'Orders generated by a trading algorithm were designated as Retail Orders, after a written warning.',
    summary: 'One account sent 4,200 Retail Orders in a day, at intervals of exactly two seconds.',
    files: await demoCase.paper('Order sample'),
  });
  await demoCase.seatPanel(
    await demoCase.appeal(decision, 'One customer broke our terms, and we have closed the account.'),
  );
}

async function heard(demoCase: DemoCase, age: number, ruling: Ruling): Promise<void> {
  const id = await demoCase.appeal(await disapproved(demoCase, age), OUR_FLOW);
  await demoCase.seatPanel(id);
  const reapplyFrom = ruling === 'modified' ? addDays(demoCase.today, 30) : undefined;
  const reasons = {
    upheld: 'The second sample does not answer the concern either.',
    modified: 'The decision was right on its record, but the fault is quickly cured.',
    overturned: 'The corrected sample shows orders from natural persons.',
  }[ruling];
  await demoCase.daysAgo(age - 14).decide(decideAppeal, { id, ruling, reasons, reapplyFrom }, 'cro');
}
