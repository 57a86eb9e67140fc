import { expect, test } from 'vitest';
import { startHost } from '../../../support/host.ts';
import { tradeTheMorning } from '../member-call.ts';
import { openTimeline } from '../support.ts';

let traded: ReturnType<typeof tradeTheMorning> | undefined;

function morning() {
  traded ??= startHost().then(tradeTheMorning);
  return traded;
}

/** The audit of the gateway's own log, after `plant` has had its way with each line. */
async function auditOf(plant: (line: string) => string | string[], withQuotes = true) {
  const { log, quotes } = await morning();
  const lines = log.replaceAll('\x01', '|').split('\n').flatMap(plant);
  const timeline = await openTimeline({ 'fix.log': lines.join('\n'), ...(withQuotes && { 'quotes.csv': quotes }) });
  return { timeline, findings: [...timeline.findings.all()] };
}

const roots = (findings) =>
  findings.filter(({ follows }) => follows === undefined).map(({ kind, time }) => `${time.slice(11, 19)} ${kind}`);
const at = (time: string, change) => (line: string) =>
  line.includes(`T${time}`) && line.includes('|35=8|') ? change(line) : line;

test('the gateway’s log audits clean with its quote file', async () => {
  const { timeline, findings } = await auditOf((line) => line);
  expect(findings).toEqual([]);
  expect(timeline.summary()).toMatchObject({ gaps: 0, audit: { executions: true, tradesCompared: 5 } });
});

test.each([
  ['wrong-price', '10.03', /\$10\.03\. The rules give .* at \$10\.025/],
  ['no-improvement', '10.00', /does not improve on the NBBO \(\$10\.00 × \$10\.05\)/],
  ['trade-through', '9.99', /below the protected bid/],
  ['trade-through', '10.06', /above the protected offer/],
])('finds %s in a fill repriced to %s, and nothing after it', async (kind, price, text) => {
  const { timeline, findings } = await auditOf(
    at('10:31:07', (line) => line.replace(/\|31=10\.025\d*/, `|31=${price}`)),
  );
  expect(findings).toMatchObject([
    { kind, order: 'RETL:r1', file: 'fix.log', doubts: [], text: expect.stringMatching(text) },
  ]);
  expect(timeline.tape.find('#1').price).toBe(Math.round(Number(price) * 10_000));
});

test('finds a price that differs in only one party’s report, and counts the trade once', async () => {
  const { timeline, findings } = await auditOf(
    at('10:32:00', (line) => (line.includes('56=ACME') ? line.replace(/\|31=10\.02\d*/, '|31=10.03') : line)),
  );
  expect(roots(findings)).toEqual(['10:32:00 wrong-price']);
  expect(timeline.totals.trades).toBe(5);
});

test('finds a wrong counterparty, and marks what comes of it as an echo', async () => {
  const { findings } = await auditOf(
    at('10:34:00', (line) => line.replace('|37=ACME:a1|', '|37=CRUX:c3|').replace('|11=a1|', '|11=c3|')),
  );
  expect(roots(findings)).toEqual(['10:34:00 wrong-counterparty']);
  expect(findings[0].text).toMatch(/with order CRUX:c3.*The rules give .* with order ACME:a1/);
});

test('finds each Retail Order taken from a member that is no longer an RMO', async () => {
  const disqualified = '2026-11-20T10:33:30-05:00 {"type":"rmo","member":"RETL","status":"disqualified"}';
  const { findings } = await auditOf((line) =>
    line.includes('|35=D|') && line.includes('|11=r3|') ? [disqualified, line] : line,
  );
  expect(findings.map(({ kind, order, doubts }) => [kind, order, doubts])).toEqual([
    ['non-rmo', 'RETL:r3', []],
    ['non-rmo', 'RETL:r4', []],
  ]);
});

test('finds a replace taken at a price finer than a tenth of a cent, going by the price in its report', async () => {
  const asked = (line: string) => (line.includes('|35=G|') ? line.replace('|38=450', '|38=450|44=10.0205') : line);
  const granted = at('10:35:30', (line) => line.replace(/\|44=10\.02\d*/, '|44=10.0205'));
  const { findings } = await auditOf((line) => granted(asked(line)));
  expect(findings[0]).toMatchObject({ kind: 'wrong-acceptance', order: 'ACME:a1' });
  expect((await auditOf(asked)).findings.map(({ kind }) => kind)).not.toContain('wrong-acceptance');
});

test('the feed’s own capture audits clean, and a wrong RLI planted in it is found', async () => {
  const { log, quotes, capture } = await morning();
  const withFeed = async (feed: string) => openTimeline({ 'fix.log': log, 'quotes.csv': quotes, 'feed.pcap': feed });
  expect((await withFeed(capture)).summary().audit).toMatchObject({ rli: true, findings: 0 });
  const planted = await withFeed(capture.replace(/(?<=\x98.{4}XYZ {5})B/s, 'A'));
  expect([...planted.findings.all()]).toMatchObject([
    {
      kind: 'wrong-rli',
      file: 'feed.pcap',
      text: 'The record has the RLI in XYZ on for both sides. By the rules it is on for buys.',
    },
  ]);
});

test('two planted divergences are both found, in order', async () => {
  const [first, second] = ['10:31:07', '10:34:00'].map((time) =>
    at(time, (line) => line.replace(/\|31=10\.02\d*/, '|31=10.04')),
  );
  expect(roots((await auditOf((line) => second(first(line)))).findings)).toEqual([
    '10:31:07 wrong-price',
    '10:34:00 wrong-price',
  ]);
});

test('lost reports are one finding, laid to the gap', async () => {
  const { findings } = await auditOf(at('10:32:00', (line) => (/\|150=[12]\|/.test(line) ? [] : line)));
  expect(findings).toMatchObject([{ kind: 'missing-fill', order: 'RETL:r2' }]);
  expect(findings[0].doubts.join(' ')).toMatch(/reports of the trade may be missing.*There is a gap at fix\.log/);
});

test('without the quotes, every finding says that they are missing', async () => {
  const { findings } = await auditOf((line) => line, false);
  expect(findings.length).toBeGreaterThan(0);
  for (const { doubts } of findings) expect(doubts.join(' ')).toContain('no away quote for XYZ');
});

test('one member’s own messages show its fills, and no divergence', async () => {
  const { timeline, findings } = await auditOf((line) => (line.includes(' ACME ') ? line : []));
  expect([findings, timeline.summary().audit.tradesUnchecked]).toEqual([[], 3]);
  expect(timeline.totals.volume).toBe(450);
});
