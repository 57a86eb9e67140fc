import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { verdictOf } from '../../../app/features/investigation/audit/vocabulary.ts';
import { explain } from '../../../app/features/investigation/explain/explain.ts';
import { find } from '../../../app/features/investigation/timeline/find.ts';
import { summarize } from '../../../app/replay/summary.ts';
import { packagePath } from '../../../app/runtime/paths.ts';
import { openTimeline } from '../../features/investigation/support.ts';
import { runCli } from '../../support/cli.ts';
import { jsonLines, lines, play } from '../files.ts';
import { fix } from './writers.ts';

const pathOf = (name: string) => packagePath(`test/fixtures/order-logs/${name}`);
const read = (name: string) => readFileSync(pathOf(name), 'latin1');
const files = (...names: string[]) => Object.fromEntries(names.map((name) => [name, read(name)]));
const [BASE, QUOTES] = ['base/fix.log', 'base/quotes.csv'];
const [MAKR, RETL] = ['per-session/MAKR.messages.log', 'per-session/RETL.messages.log'];

async function investigate(contents) {
  const timeline = await openTimeline(contents);
  const bytes = Object.entries(contents).map(([name, text]) => [name, Buffer.from(text, 'latin1')]);
  const { input, warnings } = await play(Object.fromEntries(bytes));
  const why = (text: string, question = {}) => {
    const place = find(timeline, { kind: 'text', text }, question);
    const explanation = explain(timeline, { seq: place.seq, order: place.order, ...question });
    return { ...explanation, text: explanation.answer.map((sentence) => sentence.text).join(' ') };
  };
  return {
    why,
    warnings,
    audit: timeline.summary().audit,
    findings: [...timeline.findings.all()],
    tape: timeline.tape.between(0, 1e6, undefined, 100),
    summary: await summarize(input, 'byx-2025'),
  };
}

const THE_TRADE = {
  time: '2026-03-20T10:31:07.001-04:00',
  qty: 100,
  price: 100_020,
  takerMember: 'RETL',
  makerMember: 'MAKR',
};

test.each([
  [BASE, QUOTES],
  [MAKR, RETL, QUOTES],
  [QUOTES, RETL, MAKR],
  ['drop-copy/drop.log', BASE, QUOTES],
  [BASE, MAKR, 'drop-copy/drop.log', RETL, 'fix-pcap/fix.pcap', QUOTES],
  ['fix-pcap/fix.pcap', QUOTES],
])('%s, %s and the rest are one trade and no finding', async (...names) => {
  const { tape, findings, summary, why } = await investigate(files(...names));
  expect([tape, findings]).toMatchObject([[THE_TRADE], []]);
  expect(summary).toMatchObject({ volume: 100, recordedVolume: 100, gaps: 0, rejected: 0 });
  expect(why('10:31:07', { member: 'MAKR' })).toMatchObject({ text: expect.stringMatching(/MAKR:m1 .* got the fill/) });
});

test('a capture by itself has its messages and shares', async () => {
  expect((await investigate(files('fix-pcap/fix.pcap'))).summary).toMatchObject({
    messages: 6,
    replayedVolume: 0,
    recordedVolume: 100,
    volume: 100,
  });
});

describe('with a side missing', () => {
  test('the maker’s log has its fill at its own time, and no cancel', async () => {
    const { why, findings, audit } = await investigate(files(MAKR, QUOTES));
    const { text, life, doubts } = why('10:31:07', { member: 'MAKR' });
    expect(text).toMatch(/filled for 100 shares at \$10\.002 at 10:31:07\.001.*The other side.* is not in the files/);
    expect(life.entries.map(({ kind, time }) => `${time.slice(11, 19)} ${kind}`)).toEqual([
      '10:31:00 entered',
      '10:31:07 traded',
    ]);
    expect(doubts.join()).toContain('only some of the orders in ABC');
    expect([findings, verdictOf(audit)]).toEqual([[], expect.stringContaining('For 1 trade the files lack an order')]);
  });

  test('the taker’s log has its fill, and no cancel', async () => {
    const { why, findings } = await investigate(files(RETL, QUOTES));
    expect(why('r1')).toMatchObject({ text: expect.not.stringContaining('cancel'), life: { state: 'filled' } });
    expect(findings).toEqual([]);
  });

  test('a drop copy names its members by tag 128', async () => {
    const { tape, findings, summary, why } = await investigate(files('drop-copy/drop.log', QUOTES));
    expect([tape, findings, summary.volume]).toMatchObject([[THE_TRADE], [], 100]);
    expect(why('O1').text).toMatch(/^Order MAKR:m1 was filled .* by order RETL:r1.*Neither order is in the files/);
  });

  test.each([
    [MAKR, '9.99', 'trade-through'],
    [MAKR, '10.00', 'no-improvement'],
    [MAKR, '10.003', 'wrong-price'],
    [RETL, '10.06', 'trade-through'],
    [RETL, '10.00', 'no-improvement'],
    ['drop-copy/drop.log', '9.99', 'trade-through'],
    ['drop-copy/drop.log', '10.00', 'no-improvement'],
  ])('%s still shows a fill at %s as %s', async (name, price, kind) => {
    const log = read(name).replaceAll('31=10.002', `31=${price}`).replace('9730=A', '9730=AE');
    expect((await investigate({ log, ...files(QUOTES) })).findings).toMatchObject([{ kind }]);
  });

  test('a drop copy whose two reports differ is a finding, and one trade', async () => {
    const log = read('drop-copy/drop.log').replace('31=10.002', '31=10.003');
    const { findings, tape } = await investigate({ log, ...files(QUOTES) });
    expect([findings, tape.length]).toMatchObject([[{ kind: 'wrong-price' }], 1]);
  });
});

describe('breaks and corrections', () => {
  const ucc = (more: string, day = '20260320') =>
    lines(
      fix(`35=UCC|49=BYXX|56=MAKR|60=${day}-14:40:00|17=X1|19=T1|37=O1|11=m1|55=ABC|54=1|32=100|31=10.002|${more}`),
      fix(`35=UCC|49=BYXX|56=RETL|60=${day}-14:40:00|17=X2|19=T1|37=O2|11=r1|55=ABC|54=2|32=100|31=10.002|${more}`),
    );
  const BROKEN = { volume: 0, trades: 0, recordedVolume: 0, brokenTrades: 1, rejected: 0, gaps: 0 };

  test.each([
    ['ExecTransType', files('bust/fix.log', QUOTES)],
    ['UCC', { ...files(MAKR, RETL, QUOTES), ucc: ucc('20=1') }],
    ['UCC on the next day', { ...files(BASE, QUOTES), ucc: ucc('20=1', '20260323') }],
    ['UCC in a drop copy alone', { ...files('drop-copy/drop.log', QUOTES), ucc: ucc('20=1') }],
    ['UCC in the maker’s log alone', { ...files(MAKR, QUOTES), ucc: ucc('20=1') }],
  ])('a break by %s leaves the totals, and Why tells of it', async (_, contents) => {
    const { summary, findings, why } = await investigate(contents);
    expect([summary, findings]).toMatchObject([BROKEN, []]);
    const { text, life } = why('T1', { order: 'MAKR:m1' });
    expect(text).toMatch(/was broken at 10:40:00/);
    expect([life.broken, life.entries.at(-1).kind]).toEqual([100, 'amended']);
  });

  test('Why tells of a break in a session file too', async () => {
    const order = { type: 'order', member: 'M', symbol: 'ABC', qty: 100, price: '10' };
    const session = jsonLines(
      { ...order, id: 'b', side: 'buy' },
      { ...order, id: 's', side: 'sell' },
      { type: 'break', symbol: 'ABC', tradeId: '2-1' },
    );
    expect((await investigate({ session })).why('s').text).toContain('was broken at step 3');
  });

  test('a correction is no second trade, and its price is held against the quotes', async () => {
    const corrected = (price: string) => investigate({ ...files(BASE, QUOTES), ucc: ucc(`20=2|9620=${price}`) });
    const { summary, findings, why } = await corrected('10.003');
    expect([summary, findings]).toMatchObject([{ volume: 100, recordedVolume: 100, brokenTrades: 0 }, []]);
    expect(why('T1').text).toMatch(/corrected at 10:40:00.* at \$10\.003/);
    expect((await corrected('9.99')).findings).toMatchObject([{ kind: 'trade-through' }]);
  });

  test('a break of a trade that the files lack is a warning', async () => {
    const { warnings } = await play({ ucc: ucc('20=1') });
    expect(warnings).toEqual([expect.stringContaining('a break names execution "T1", which is not in the files')]);
  });
});

const order = (member: string, time: string, more: string) =>
  fix(`35=D|49=${member}|56=BYXX|60=${time}|55=ABC|38=100|40=2|44=10.01|${more}`);
const report = (member: string, time: string, more: string) => fix(`35=8|49=BYXX|56=${member}|60=${time}|${more}`);
const [FRIDAY, MONDAY] = ['20260320-14:31:00', '20260323-14:31:00'];

test('a service bureau’s orders are its clients’', async () => {
  expect((await play([pathOf('on-behalf/fix.log')])).commands).toMatchObject([{ member: 'AAAA' }, { member: 'BBBB' }]);
});

test('a day’s orders end with it, and its ClOrdIDs are free again', async () => {
  const [first, second] = [order('MAKR', FRIDAY, '11=1|54=1'), order('TAKR', MONDAY, '11=1|54=2')];
  const again = order('MAKR', MONDAY, '11=1|54=2');
  for (const contents of [{ log: lines(first, second, again) }, { a: lines(second, again), b: lines(first) }]) {
    const { commands, events, trades } = await play(contents);
    expect(commands.map(({ type }) => type)).toEqual(['order', 'close', 'order', 'order']);
    expect([trades, events.filter(({ type }) => type === 'rejected')]).toEqual([[], []]);
  }
});

test('a ClOrdID that is used again while its first order lives is another order', async () => {
  const ack = (id: string, more = '') => report('MAKR', FRIDAY, `11=A|37=${id}|150=0${more}`);
  const { commands } = await play({
    log: lines(
      order('MAKR', FRIDAY, '11=A|54=1'),
      ack('O1'),
      fix(`35=G|49=MAKR|56=BYXX|60=${FRIDAY}|11=B|41=A|38=200`),
      order('MAKR', FRIDAY, '11=A|54=1'),
      ack('O2'),
      fix(`35=F|49=MAKR|56=BYXX|60=${FRIDAY}|11=C|41=A`),
      fix(`35=F|49=MAKR|56=BYXX|60=${FRIDAY}|11=D|41=B`),
    ),
  });
  expect(commands.map(({ id }) => id)).toEqual(['MAKR:A', 'MAKR:A', 'MAKR:A#2', 'MAKR:A#2', 'MAKR:A']);
});

test('PreventMatch, short sides, a suffix and a time in force reach the engine', async () => {
  const log = lines(order('M', FRIDAY, '11=1|54=5|7928=OF1|65=B|59=6'), order('M', FRIDAY, '11=2|54=6|7928=dM'));
  expect((await play({ log })).commands).toMatchObject([
    { symbol: 'ABC.B', short: 'short', selfTrade: 'cancel-oldest', selfTradeGroup: '1', tif: 'day' },
    { short: 'exempt', selfTrade: 'decrement' },
  ]);
});

describe('this gateway’s reports', () => {
  const entered = (id: string) => [
    order('acme', FRIDAY, `11=${id}|54=1`),
    report('acme', FRIDAY, `11=${id}|17=1-5-1|37=ACME:${id}|150=0|9416=P`),
  ];
  const cancelled = (id: string, event: number) =>
    report('acme', FRIDAY, `11=${id}|17=1-8-${event}|37=ACME:${id}|150=4|58=A: Cancelled on disconnect`);
  const commandsOf = async (...texts: string[]) =>
    (await play({ log: lines(...texts) })).commands.filter(({ type }) => type !== 'rmo');

  test('supply the member and the port’s defaults', async () => {
    expect(await commandsOf(...entered('A'))).toMatchObject([{ id: 'ACME:A', member: 'ACME', retail: 1 }]);
  });

  test('leave a refused request out, and let it be sent again', async () => {
    const refusal = report('acme', FRIDAY, '11=A|17=1-R9|150=8|58=K: Too fast');
    const [first, again] = [order('acme', FRIDAY, '11=A|54=1'), order('acme', FRIDAY, '11=A|54=1|97=Y')];
    expect(await commandsOf(first, again)).toHaveLength(1);
    expect(await commandsOf(first, refusal)).toHaveLength(0);
    expect(await commandsOf(first, refusal, again)).toHaveLength(1);
  });

  test('of orders cancelled together are one command, unless a session line gives it', async () => {
    const [before, after] = [
      [...entered('A'), ...entered('B')],
      [cancelled('A', 1), cancelled('B', 2)],
    ];
    expect((await commandsOf(...before, ...after)).slice(2)).toMatchObject([{ ids: ['ACME:A', 'ACME:B'] }]);
    const stated = '{"type":"cancel-all","member":"ACME"}';
    expect((await commandsOf(...before, stated, ...after)).slice(2)).toMatchObject([JSON.parse(stated)]);
  });
});

test('a message store with no line ends may be of any size', async () => {
  const heartbeats = Array.from({ length: 2_500 }, () => fix(`35=0|49=M|56=BYXX|58=${'x'.repeat(1_000)}`));
  const { input, commands, gaps } = await play({ store: [...heartbeats, order('M', FRIDAY, '11=1|54=1')].join('') });
  expect([input.counts().messages, commands.length, gaps]).toEqual([2_501, 1, []]);
});

test('a number that one log lacks and another has is no gap', async () => {
  const [first, second, third] = [1, 2, 3].map((seq) => order('M', `${FRIDAY}.00${seq}`, `34=${seq}|11=${seq}|54=1`));
  expect((await play({ a: lines(first, third), b: lines(second) })).gaps).toEqual([]);
  expect((await play({ a: lines(first), b: lines(third) })).gaps).toEqual([
    '1: MsgSeqNum 2 is missing from M to BYXX.',
  ]);
});

describe('what is in doubt is said', () => {
  test('a fill with no size', async () => {
    const { warnings, audit, why } = await investigate(files('no-lastqty/fix.log', QUOTES));
    expect(warnings).toEqual([expect.stringMatching(/line 2: a fill has no size/)]);
    for (const text of [verdictOf(audit), why('MAKR:1').doubts.join()])
      expect(text).toContain('1 fill report with no size');
  });

  test('orders with no quotes in their symbol, or on their day', async () => {
    const other = await investigate({ ...files(BASE), quotes: read(QUOTES).replace('ABC', 'XYZ') });
    for (const text of [other.warnings.join(), verdictOf(other.audit)]) expect(text).toContain('no quotes for ABC.');
    expect(other.why('m1').doubts.join()).toContain('no away quote for ABC');
    const later = await play({ ...files(BASE, QUOTES), more: lines(order('M', MONDAY, '11=1|54=1')) });
    expect(later.warnings.join()).toContain('no quotes for ABC on 2026-03-23.');
  });

  test('a gap, and a request that only its member’s clock places', async () => {
    const a = lines(order('A', FRIDAY, '34=1|11=1|54=1'), order('A', FRIDAY, '34=3|11=2|54=1'));
    const { why } = await investigate({ a, b: lines(order('B', FRIDAY, '11=1|54=2')), ...files(QUOTES) });
    expect(why('B:1').doubts.join()).toMatch(/no answer to this request.*MsgSeqNum 2 is missing/);
  });

  test('requests of one instant in two logs', async () => {
    const log = (member: string, id: number) =>
      lines(order(member, FRIDAY, '11=1|54=1'), report(member, FRIDAY, `11=1|37=${id}|150=0`));
    const { why } = await investigate({ a: log('A', 10), b: log('B', 9), ...files(QUOTES) });
    expect([why('B:1').seq, why('A:1').seq, why('B:1').doubts]).toEqual([
      2,
      3,
      [expect.stringContaining('same instant')],
    ]);
  });

  test('a member’s log with no trade in it', async () => {
    const { why } = await investigate({ log: lines(...read(MAKR).split('\n').slice(0, 2)), ...files(QUOTES) });
    expect(why('m1').doubts).toEqual([expect.stringContaining("only MAKR's orders")]);
  });

  test('a row of the quotes that was cut short, in Why and in a finding', async () => {
    const quotes = `${read(QUOTES)}2026-03-20T10:30:01-04:00,ABC,10.00\n`;
    const { why, findings } = await investigate({ log: read(BASE).replaceAll('31=10.002', '31=10.003'), quotes });
    for (const { doubts } of [why('m1'), findings[0]])
      expect(doubts.join()).toContain('quotes, line 3: a row has fewer cells');
  });

  test('nothing, for whole files', async () => {
    expect((await investigate(files(BASE, QUOTES))).why('r1').doubts).toBeUndefined();
  });
});

test('a time may be a FIX timestamp, which is in UTC', async () => {
  const { why } = await investigate(files(BASE, QUOTES));
  for (const text of ['20260320-14:31:07', '60=20260320-14:31:07.001']) expect(why(text).order).toBe('RETL:r1');
});

test('the command line takes an OrderID, and lists what it could not check', { timeout: 60_000 }, () => {
  expect(runCli('explain', pathOf(BASE), pathOf(QUOTES), '--order', 'O1').stdout).toContain('order MAKR:m1: filled');
  const { status, stdout } = runCli('audit', pathOf('drop-copy/drop.log'), pathOf(QUOTES));
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/10:31:07\.001 .*order RETL:r1 trading with order MAKR:m1/),
  ]);
});

test.each([
  ['10.02', []],
  ['10.04', ['wrong-price']],
])(
  'in one member’s log, its own orders may meet at %s by stepping over an order that it lacks',
  async (price, kinds) => {
    const at = (second: number) => `52=20260320-14:31:0${second}.000|60=20260320-14:31:0${second}.000`;
    const filled = `20=0|150=2|39=2|55=ABC|38=100|32=100|31=${price}|151=0|14=100|${at(7)}`;
    const log = [
      `35=D|34=1|49=BOTH|56=BYXX|11=m|55=ABC|54=1|38=100|40=2|44=10.002|9416=T|25025=0.02|${at(0)}`,
      `35=D|34=2|49=BOTH|56=BYXX|11=r|55=ABC|54=2|38=100|40=2|44=10.00|59=3|47=A|9416=P|${at(7)}`,
      `35=8|34=1|49=BYXX|56=BOTH|37=O2|11=r|17=T1|54=2|9730=R|${filled}`,
      `35=8|34=2|49=BYXX|56=BOTH|37=O1|11=m|17=T1|54=1|9730=A|${filled}`,
    ];
    const { findings, audit, tape } = await investigate({ 'BOTH.log': log.map(fix).join('\n'), ...files(QUOTES) });
    expect(findings.map(({ kind }) => kind)).toEqual(kinds);
    expect([audit, tape]).toMatchObject([
      { tradesCompared: 0, tradesUnchecked: 1 },
      [{ price: Math.round(Number(price) * 10_000) }],
    ]);
  },
);
