import { addDays } from '../../../runtime/calendar/days.ts';
import type { HostContext } from '../../../venue/feature.ts';
import { DEMO_RMOS, LIQUIDITY_PROVIDERS, WAYWARD_RMO } from '../../simulator/cast.ts';
import { withdrawAppeal } from '../appeals/appeals.ts';
import { decideAppeal } from '../appeals/ruling.ts';
import { assign, closeApplication, comment, requestMore } from '../applications.ts';
import { disapprove, withdraw } from '../decisions.ts';
import { disqualify, saveDraft } from '../disqualifications.ts';
import { citeFinding, recordFinding } from '../findings.ts';
import { addCustomer, recordRepresentation } from '../representations.ts';
import { type Ruling, VENUES } from '../terms.ts';
import { Story } from './story.ts';

type Tale = (story: Story) => Promise<unknown>;

/** Far above any real firm's. */
const FIRST_CRD = 990_000_001;

const CASELOAD: readonly (readonly [mpid: string, name: string, tale: Tale])[] = [
  ['NEWB', 'Newcomer Example Brokerage', (story) => story.daysAgo(2).begin('BYX', 'routing')],
  ['ASKD', 'Παράδειγμα Example Securities', awaitingAnAnswer],
  ['REDY', 'Ready Example Investments', readyToDecide],
  ['GONE', 'Bygone Example Brokers', withdrawn],
  ['DENY', 'Пример Example Trading', (story) => disapproved(story, 1)],
  ['PLEA', 'Placeholder and Sons', async (story) => story.appeal(await disapproved(story, 6), OUR_FLOW)],
  ['DROP', 'Specimen Share Dealing', appealWithdrawn],
  ['ALGO', 'Make-Believe Algorithms', disqualifiedAndOverdue],
  ['UPHD', 'Dummy Direct Access', (story) => heard(story, 120, 'upheld')],
  ['MODI', 'Invented Wealth Société', (story) => heard(story, 60, 'modified')],
  ['OVER', 'Pretend Pocket Investing', (story) => heard(story, 45, 'overturned')],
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
      const story = new Story(context, mpid).daysAgo(500);
      await story.join(name, String(FIRST_CRD + index));
      await tale?.(story);
    }),
  );
  await divisionThatThoughtBetter(new Story(context, 'RETX').daysAgo(30));
}

async function establishedRmo(story: Story): Promise<void> {
  const routes = story.mpid === 'RETL';
  const isWayward = story.mpid === WAYWARD_RMO.mpid;
  const form = routes || isWayward ? ({ basis: 'both', principal: routes } as const) : {};
  for (const venue of VENUES) await story.becomeRmo(venue, form);
  if (routes) await inGoodOrder(story);
  if (isWayward) await underSuspicion(story);
}

async function represented(story: Story, name: string, daysAgo: number): Promise<void> {
  const since = story.daysAgo(daysAgo).today;
  const customerId = await story.do(addCustomer, { mpid: story.mpid, name, crd: String(FIRST_CRD + daysAgo), since });
  const files = await story.paper(`Representation from ${name}`);
  await story.do(recordRepresentation, { customerId, signer: 'Demo Signer', signedOn: since, files });
}

async function inGoodOrder(story: Story): Promise<void> {
  await represented(story, 'Soon Example Partners', 340);
  await represented(story, 'Prompt Example Brokers', 200);
  await examined(story.daysAgo(100), 'satisfactory', 'The written policies are followed. No exceptions were found.');
}

async function underSuspicion(story: Story): Promise<void> {
  await represented(story, 'Tardy Example Advisers', 380);
  const id = await examined(story.daysAgo(12), 'deficient', 'No check is made for orders sent through the public API.');
  const grounds = 'Retail Orders appear to come from a trading algorithm.';
  await story.do(saveDraft, { mpid: story.mpid, venue: 'BYX', grounds });
  await story.do(citeFinding, { id, venue: 'BYX' });
}

async function examined(story: Story, result: 'satisfactory' | 'deficient', summary: string): Promise<number> {
  const examination = { mpid: story.mpid, examinedOn: story.today, examiner: 'Demo Examinations Office' };
  return story.do(recordFinding, { ...examination, result, summary, files: await story.paper('Examination report') });
}

async function awaitingAnAnswer(story: Story): Promise<void> {
  const id = await story.daysAgo(15).applyInFull('EDGX');
  await story.do(assign, { id, assignee: 'reviewer' });
  await story.daysAgo(9).do(requestMore, { id, text: 'Please send screenshots of the order entry page.' });
}

async function readyToDecide(story: Story): Promise<void> {
  const id = await story.daysAgo(8).applyInFull('BYX');
  await story.do(assign, { id, assignee: 'reviewer' });
  await story.daysAgo(3).do(comment, { id, text: 'The order sample is consistent with individual customers.' });
}

async function divisionThatThoughtBetter(story: Story): Promise<void> {
  await story.join(DEMO_RMOS[0]?.name ?? '', String(FIRST_CRD), 'Options Desk');
  const id = await story.begin('BYX');
  await story.daysAgo(20).do(closeApplication, { id, text: 'The applicant took it back.' });
}

async function withdrawn(story: Story): Promise<void> {
  await story.becomeRmo('BYX');
  const files = await story.daysAgo(40).paper('Notice of withdrawal');
  const reasons = 'The firm has sold its retail business.';
  await story.do(withdraw, { mpid: story.mpid, venue: 'BYX', receivedOn: story.today, reasons, files });
}

async function disapproved(story: Story, age: number): Promise<number> {
  const id = await story.daysAgo(age + 10).applyInFull('BYX');
  const reasons = 'The supporting documents do not show that the orders would originate from natural persons.';
  return story.daysAgo(age).decide(disapprove, { id, reasons });
}

async function appealWithdrawn(story: Story): Promise<void> {
  const id = await story.appeal(await disapproved(story, 75), OUR_FLOW);
  await story.daysAgo(68).do(withdrawAppeal, { id, files: await story.paper('Withdrawal of appeal') });
}

async function disqualifiedAndOverdue(story: Story): Promise<void> {
  await story.becomeRmo('BYX', { principal: true });
  const decision = await story.daysAgo(35).decide(disqualify, {
    mpid: story.mpid,
    venue: 'BYX',
    grounds: 'Orders generated by a trading algorithm were designated as Retail Orders, after a written warning.',
    summary: 'One account sent 4,200 Retail Orders in a day, at intervals of exactly two seconds.',
    files: await story.paper('Order sample'),
  });
  await story.seatPanel(await story.appeal(decision, 'One customer broke our terms, and we have closed the account.'));
}

async function heard(story: Story, age: number, ruling: Ruling): Promise<void> {
  const id = await story.appeal(await disapproved(story, age), OUR_FLOW);
  await story.seatPanel(id);
  const reapplyFrom = ruling === 'modified' ? addDays(story.today, 30) : undefined;
  const reasons = {
    upheld: 'The second sample does not answer the concern either.',
    modified: 'The decision was right on its record, but the fault is quickly cured.',
    overturned: 'The corrected sample shows orders from natural persons.',
  }[ruling];
  await story.daysAgo(age - 14).decide(decideAppeal, { id, ruling, reasons, reapplyFrom }, 'cro');
}
