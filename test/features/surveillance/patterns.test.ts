import { describe, expect, test } from 'vitest';
import { simulateDay } from '../../../app/features/simulator/day.ts';
import { scan } from '../../../app/features/surveillance/jobs.ts';
import { STANDARD_THRESHOLDS } from '../../../app/features/surveillance/thresholds.ts';
import { ALGORITHMIC_RMO, ORDINARY_RMOS } from '../../../app/venue/demo-members.ts';
import { scratchFile } from '../reports/support.ts';
import { at, burst, metronome, OPENING, priorityDays, ragged, rejects, retail, selfTrade, times } from './planted.ts';

async function findingsIn(commands, { rulebook = 'edgx-2026', thresholds = {}, filter = {} } = {}) {
  const source = { paths: [scratchFile('flow.jsonl', [...OPENING, ...commands])], rulebook, hints: {} };
  const job = { store: '', source, filter, closings: [], thresholds: { ...STANDARD_THRESHOLDS, ...thresholds } };
  return (await scan(job)).findings;
}

const summariesIn = async (commands, options = {}) =>
  (await findingsIn(commands, options)).map(({ kind, summary }) => `${kind}: ${summary}`);

const POSTS = { retail: 2, tif: 'day' };

function churn(requests: number, gapMs = 1_000) {
  const order = retail(at(0), POSTS);
  const replace = (n) => ({ type: 'replace', id: order.id, price: `10.0${1 + (n % 2)}`, time: at((n + 1) * gapMs) });
  return [order, ...times(requests, replace)];
}

const pairs = (count: number, apartMs: number, more = () => ({})) =>
  times(count, (n) => [
    retail(at(n * 7_000), { price: '10.01', ...more() }),
    retail(at(n * 7_000 + apartMs), { price: '10.09', side: 'sell', ...more() }),
  ]);

const WEEK = [2, 3, 4, 5, 6];

describe('a planted case fires', () => {
  test.each([
    ['a burst', burst(40), 'burst: 40 Retail Orders in 790 ms.'],
    ['a burst with no account', burst(40, { account: undefined }), 'burst: 40 Retail Orders in 790 ms.'],
    ['a timer', metronome(20), 'regular-spacing: 20 Retail Orders in a row, one every 3 s to within 5%.'],
    ['cancel and replace', churn(30), 'cancel-replace: 30 requests to cancel or replace Retail Orders in 29 s.'],
    ['both sides', pairs(8, 250), 'both-sides: A buy and a sell at once in ABC, 8 times in 49.25 s.'],
    [
      'both sides resting',
      pairs(8, 2_000, () => POSTS),
      'both-sides: A buy and a sell at once in ABC, 8 times in 51 s.',
    ],
    ['a trade with itself', selfTrade(), 'self-trade: The member was both buyer and seller in 1 Retail trade.'],
    ['rejects for capacity', rejects(7), 'rejects: 7 Retail Orders rejected for RMO status or capacity.'],
    [
      'rejects for status, with no times',
      rejects(5, { member: 'NONE', capacity: 'agency', time: undefined }),
      'rejects: 5 Retail Orders rejected for RMO status or capacity.',
    ],
    [
      '391 orders a day',
      priorityDays(WEEK, 391),
      'retail-priority: The account used Retail Priority in 2026-11, and averaged 391 orders a day over 5 trading ' +
        'days of that month. The limit is 390.',
    ],
  ])('%s', async (_, commands, summary) => expect(await summariesIn(commands)).toEqual([summary]));

  test('on BYX, where a Retail Order is gone before its cancel arrives', async () => {
    const chased = times(30, (n) => {
      const order = retail(at(ragged(n, 1_000)));
      return [order, { type: 'cancel', id: order.id }];
    });
    expect(await findingsIn(chased, { rulebook: 'byx-2025' })).toMatchObject([{ kind: 'cancel-replace' }]);
  });

  test("on all of an account's orders, though only one had Retail Priority", async () => {
    const plain = priorityDays(WEEK, 390, { retailPriority: undefined, retail: undefined, tif: 'ioc' });
    expect(await findingsIn([...plain, ...priorityDays([6], 1, { time: at(9e6, 6) })])).toMatchObject([
      { kind: 'retail-priority', account: 'A1', evidence: { length: 5 } },
    ]);
  });
});

describe('what falls just short stays quiet', () => {
  let accounts = 0;
  test.each([
    ['39 orders', burst(39)],
    ['a burst from many accounts', burst(80).map((order, n) => ({ ...order, account: `A${n}` }))],
    ['a burst that is not Retail', burst(80, { retail: undefined })],
    ['a burst with no times', burst(80, { time: undefined })],
    ['19 on a timer', metronome(19)],
    ['orders that arrive together', times(30, (n) => retail(at(n)))],
    ['slow replaces', churn(60, 2_100)],
    ['sides 251 ms apart', pairs(8, 251)],
    ['two customers on opposite sides', pairs(20, 10, () => ({ account: `A${accounts++}` }))],
    ['a trade with another member', selfTrade('LIQD')],
    ['4 rejects', rejects(4)],
    ['rejects for price', rejects(9, { capacity: 'agency', price: '10.001' })],
    ['390 orders a day', priorityDays(WEEK, 390)],
    ['one busy day', priorityDays([2], 1_000)],
    ['busy days with quiet business days between', priorityDays([2, 4, 6, 10, 12], 500)],
    ['391 a day without Retail Priority', priorityDays(WEEK, 391, { retailPriority: undefined })],
  ])('%s', async (_, commands) => expect(await summariesIn(commands)).toEqual([]));
});

test('thresholds and filters decide what is found', async () => {
  const thresholds = { burstOrders: 10 };
  const [finding, ...others] = await findingsIn(burst(25), { thresholds });
  expect(others).toEqual([]);
  expect(finding).toMatchObject({ occurrences: 2, thresholds, symbols: ['ABC'], evidence: { length: 20 } });
  expect(finding.evidence[0]).toMatchObject({ text: 'Type 1 buy 100 ABC at $10.05', moment: { seq: 3, time: at(0) } });
  for (const filter of [{ symbol: 'XYZ' }, { member: 'RETL' }, { venue: 'BYX' }, { from: '2026-11-21' }]) {
    expect(await findingsIn(burst(25), { thresholds, filter })).toEqual([]);
  }
});

test.each(['byx-2025', 'edgx-2026'])("under %s, only the demo's wayward RMO is found", async (rulebook) => {
  const day = simulateDay({ seed: 11, day: '2026-11-20', retailOrders: 3_000, rulebook, wayward: true });
  const commands = [...day];
  const senders = new Set(commands.filter((command) => command.retail).map(({ member }) => member));
  expect([...senders]).toEqual(expect.arrayContaining(ORDINARY_RMOS.map(({ mpid }) => mpid)));
  const found = (await findingsIn(commands, { rulebook })).map(({ member, kind }) => `${member} ${kind}`);
  const planted = ['both-sides', 'burst', 'regular-spacing', 'rejects', 'self-trade'];
  expect(found.sort()).toEqual(planted.map((kind) => `${ALGORITHMIC_RMO.mpid} ${kind}`));
});
