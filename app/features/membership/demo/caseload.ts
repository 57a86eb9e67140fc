import { addDays } from '../../../runtime/calendar/days.ts';
import { ALGORITHMIC_RMO, DEMO_RMOS, LIQUIDITY_PROVIDERS } from '../../../venue/demo-members.ts';
import type { HostContext } from '../../../venue/feature.ts';
import { withdrawAppeal } from '../appeals/appeals.ts';
import { decideAppeal } from '../appeals/ruling.ts';
import { REQUEST_FOR_MORE, REQUEST_FOR_RECORDS } from '../notices/letters.ts';
import { letterhead } from '../records/settings.ts';
import { type Ruling, VENUES } from '../records/vocabulary.ts';
import { assign, attach, closeApplication, comment } from '../rules/applications.ts';
import { carryOver } from '../rules/carry-over.ts';
import { disapprove, withdraw } from '../rules/decisions.ts';
import { disqualify, saveDraft } from '../rules/disqualifications.ts';
import { citeFinding, recordFinding } from '../rules/findings.ts';
import { recordReply } from '../rules/records-requests.ts';
import { addCustomer, recordRepresentation } from '../rules/representations.ts';
import { approveReferral, refer } from '../rules/second-approval.ts';
import { setLetterhead } from '../rules/settings.ts';
import { DemoCase } from './demo-case.ts';

type Tale = (demoCase: DemoCase) => Promise<unknown>;

/** Far above any real firm's. */
const FIRST_CRD = 990_000_001;

const CASELOAD: readonly (readonly [mpid: string, name: string, tale: Tale])[] = [
  ['NEWB', 'Newcomer Example Brokerage', (demoCase) => demoCase.daysAgo(2).begin('BYX', 'routing')],
  ['ASKD', 'Παράδειγμα Example Securities', awaitingAnAnswer],
  ['REDY', 'Ready Example Investments', readyToDecide],
  ['GONE', 'Bygone Example Brokers', withdrawn],
  ['DENY', 'Пример Example Trading', disapprovedAndUndelivered],
  ['PLEA', 'Placeholder and Sons', async (demoCase) => demoCase.appeal(await disapproved(demoCase, 6), OUR_FLOW)],
  ['DROP', 'Specimen Share Dealing', appealWithdrawn],
  ['ALGO', 'Make-Believe Algorithms', disqualifiedAndOverdue],
  ['UPHD', 'Dummy Direct Access', (demoCase) => heard(demoCase, 120, 'upheld')],
  ['MODI', 'Invented Wealth Société', (demoCase) => heard(demoCase, 60, 'modified')],
  ['OVER', 'Pretend Pocket Investing', (demoCase) => heard(demoCase, 45, 'overturned')],
  ['OLDE', 'Longstanding Example Brokerage', carriedOver],
  ['SECO', 'Seconded Example Markets', awaitingApproval],
];

const LETTERHEAD = letterhead.parse({
  department: 'Membership Services',
  address: '2 Example Plaza\nNowhere',
  phone: '212-555-0199',
  email: 'membership@exchange.example',
  appealEmail: 'appeals@exchange.example',
  appealHour: '17:00',
});

const SECOND_REVIEWER = 'reviewer2';

const NOT_RETAIL = 'The supporting documents do not show that the orders would originate from natural persons.';

const OUR_FLOW =
  'The sample was drawn from our institutional desk by mistake. Retail Orders would come only from individuals.';

/** The demo market's members, and a case in every state. */
export async function seedCaseload(context: HostContext): Promise<void> {
  const exchange = new DemoCase(context, '').daysAgo(500);
  for (const venue of VENUES) await exchange.do(setLetterhead, { ...LETTERHEAD, venue });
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
  await divisionOfADisqualifiedFirm(
    new DemoCase(context, 'ALGR').daysAgo(4),
    FIRST_CRD + tales.findIndex(([mpid]) => mpid === 'ALGO'),
  );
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
  const { today } = demoCase.daysAgo(14);
  const orders = ['P-1041, buy 100', 'P-2217, sell 250'].map((order) => `${order}, ${today}`);
  const id = await demoCase.write(REQUEST_FOR_RECORDS, {
    mpid: demoCase.mpid,
    venue: 'BYX',
    orders,
    dueOn: addDays(today, 14),
  });
  const files = await demoCase.daysAgo(5).paper('Customer orders and allocations');
  await demoCase.do(recordReply, { id, repliedOn: demoCase.today, text: 'Both orders are enclosed.', files });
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
    examiner: 'Demo Examinations Office',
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
  await demoCase.daysAgo(9).write(REQUEST_FOR_MORE, { id, text: 'Please send screenshots of the order entry page.' });
}

async function readyToDecide(demoCase: DemoCase): Promise<void> {
  const id = await demoCase.daysAgo(8).applyInFull('BYX');
  await demoCase.do(assign, { id, assignee: 'reviewer' });
  const files = await demoCase.pdf(
    'Description of order flow',
    'Every order is entered by hand by an individual customer.',
  );
  await demoCase.do(attach, { id, kind: 'supporting', files });
  await demoCase.daysAgo(3).do(comment, { id, text: 'The order sample is consistent with individual customers.' });
}

async function divisionThatThoughtBetter(demoCase: DemoCase): Promise<void> {
  await demoCase.join(DEMO_RMOS[0]?.name ?? '', String(FIRST_CRD), 'Options Desk');
  const id = await demoCase.begin('BYX');
  await demoCase.daysAgo(20).do(closeApplication, { id, text: 'The applicant took it back.' });
}

async function divisionOfADisqualifiedFirm(demoCase: DemoCase, crd: number): Promise<void> {
  await demoCase.join('Make-Believe Algorithms', String(crd), 'Private Clients');
  await demoCase.begin('BYX', 'retail-business', 'The division has its own customers, systems and supervisors.');
}

async function carriedOver(demoCase: DemoCase): Promise<void> {
  const existing = {
    mpid: demoCase.mpid,
    venue: 'BYX',
    status: 'approved',
    since: '2014-03-17',
    principal: false,
  } as const;
  await demoCase.do(carryOver, { ...existing, reasons: '', files: await demoCase.paper('Original approval letter') });
}

async function awaitingApproval(demoCase: DemoCase): Promise<void> {
  const id = await demoCase.daysAgo(6).applyInFull('BYX');
  await demoCase.daysAgo(1).do(refer, { step: 'approve', input: { id, principal: false, reasons: '' } });
}

async function disapprovedAndUndelivered(demoCase: DemoCase): Promise<void> {
  const id = await demoCase.daysAgo(11).applyInFull('BYX');
  await demoCase.daysAgo(1).issue(disapprove, { id, reasons: NOT_RETAIL });
}

async function withdrawn(demoCase: DemoCase): Promise<void> {
  await demoCase.becomeRmo('BYX');
  const files = await demoCase.daysAgo(40).paper('Notice of withdrawal');
  const reasons = 'The firm has sold its retail business.';
  await demoCase.do(withdraw, { mpid: demoCase.mpid, venue: 'BYX', receivedOn: demoCase.today, reasons, files });
}

async function disapproved(demoCase: DemoCase, age: number): Promise<number> {
  const id = await demoCase.daysAgo(age + 10).applyInFull('BYX');
  const referral = await demoCase.daysAgo(age).do(refer, { step: 'disapprove', input: { id, reasons: NOT_RETAIL } });
  return demoCase.decide(approveReferral, { id: referral }, SECOND_REVIEWER);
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
  const id = await demoCase.appeal(decision, 'One customer broke our terms, and we have closed the account.');
  await demoCase.seatPanel(id);
  await demoCase.daysAgo(3).vote('officer1', { id, ruling: 'upheld', reasons: 'The firm had been warned in writing.' });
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
  const majority = { id, ruling, reasons, reapplyFrom };
  const dissent = { id, ruling: 'upheld', reasons: 'One corrected sample is too little to go on.' } as const;
  await demoCase.daysAgo(age - 14).vote('cro', majority);
  await demoCase.vote('officer1', { ...majority, reasons: '' });
  await demoCase.vote('officer2', ruling === 'overturned' ? dissent : { ...majority, reasons: '' });
  await demoCase.decide(decideAppeal, majority, 'cro');
}
