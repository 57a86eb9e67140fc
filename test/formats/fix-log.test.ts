import { describe, expect, test } from 'vitest';
import { encode } from '../../app/protocol/fix/message.ts';
import { jsonLines, lines, play } from './files.ts';

/** Messages from `tag=value|…`, numbered in turn for each pair of parties. */
function log(...bodies: string[]) {
  const sent = new Map<string, number>();
  return bodies.map((body, at) => {
    const fields = body
      .split('|')
      .map((field) => field.split(/=(.*)/s))
      .map(([tag, value]) => [Number(tag), value] as const);
    const parties = `${fields[1]} ${fields[2]}`;
    sent.set(parties, (sent.get(parties) ?? 0) + 1);
    return encode([...fields, [34, String(sent.get(parties))], [52, `20260320-14:31:${10 + at}.000`]]).toString(
      'latin1',
    );
  });
}

const RPI = '35=D|49=USR1|56=BYXX|11=a|55=ABC|54=1|38=100|40=2|44=10.01|9416=T|58=kept at the desk';
const RETAIL = '35=D|49=RETL|56=BYXX|11=r|55=ABC|54=2|38=100|40=2|44=10|59=3|9416=P';
const REPLACE = '35=G|49=USR1|56=BYXX|11=b|41=a|38=200|44=10.02';
const FILLS = [
  '35=8|49=BYXX|56=USR1|11=b|17=E1|150=1|55=ABC|54=1|32=100|31=10.02',
  '35=8|49=BYXX|56=RETL|11=r|17=E2|150=2|55=ABC|54=2|32=100|31=10.02',
];
const MESSAGES = log(RPI, REPLACE, RETAIL, ...FILLS, '35=F|49=USR1|56=BYXX|11=c|41=b');
const QUOTES = lines('time,symbol,bid,ask', '2026-03-20T10:00:00-04:00,ABC,10.00,10.05');
const wrap = (width: number, lead = '') =>
  MESSAGES.flatMap((text) => text.match(new RegExp(`.{1,${width}}`, 'g')).map((piece) => lead + piece));

describe('every message is found', () => {
  test.each(
    Object.entries({
      'one a line': lines(...MESSAGES),
      'with no line ends': MESSAGES.join(''),
      'with bars': lines(...MESSAGES).replaceAll('\x01', '|'),
      'with ^A': lines(...MESSAGES).replaceAll('\x01', '^A'),
      'with <SOH>': lines(...MESSAGES).replaceAll('\x01', '<SOH>'),
      'inside JSON': jsonLines(...MESSAGES.map((message) => ({ level: 'info', message }))),
      'among other text': lines(
        'Started, 8=FIX soon',
        ...MESSAGES.flatMap((text) => [`10:31:07 <== \0${text} ok`, 'idle']),
      ),
      'with no CheckSum': lines(...MESSAGES).replace(/10=\d{3}.\n/g, '\n'),
      'with a CheckSum of one digit': lines(...MESSAGES).replace(/10=\d{3}(?=.\n)/g, '10=0'),
      'wrapped and indented': lines(...wrap(40, '    ')),
      'wrapped under a prefix': lines(...wrap(60, '10:31:07 fix: ')),
      ...Object.fromEntries(
        [3, 7, 29, 80].map((width) => [
          `wrapped at ${width}`,
          lines(...MESSAGES.join('').match(new RegExp(`.{1,${width}}`, 'g'))),
        ]),
      ),
    }),
  )('%s', async (_, file) => {
    const { input, commands, gaps, trades, recorded, warnings } = await play({ file, quotes: QUOTES });
    expect([input.counts().messages, gaps, trades]).toEqual([6, [], [[100, 100_200]]]);
    expect(commands.map(({ type, id }) => id ?? type)).toEqual([
      'quote',
      'USR1:a',
      'USR1:a',
      'rmo',
      'RETL:r',
      'USR1:a',
    ]);
    expect(recorded).toMatchObject([{ type: 'trade', taker: 'RETL:r', maker: 'USR1:a', qty: 100, price: 100_200 }]);
    expect(warnings).toEqual([expect.stringContaining('RETL is presumed')]);
  });
});

test('missing numbers and a message cut short are gaps', async () => {
  const { gaps, commands } = await play({ file: lines(MESSAGES[0], MESSAGES[1].slice(0, 60), MESSAGES[5]) });
  expect(gaps).toEqual([
    expect.stringMatching(/^2: A FIX message is cut short/),
    '3: MsgSeqNum 2 is missing from USR1 to BYXX.',
  ]);
  expect(commands).toHaveLength(2);
});

test("a member's text cannot pass for a message or a command", async () => {
  const remark = '# 2026-03-20T10:31:07.000000001-04:00 garbled P1';
  const forged = `${RPI} 8=FIX.4.2^A35=F^A41=a {"type":"close"}`;
  expect(
    (await play({ file: lines(...log(forged), `${remark} {"type":"close"}`, `${remark} ${MESSAGES[5]}`) })).commands,
  ).toMatchObject([{ type: 'order' }]);
});

test('a message that the venue rejected, or one of another session of the firm, leaves no gap', async () => {
  const [first, , reject, third] = log(RPI, RETAIL.replace('RETL', 'USR1'), '35=3|49=BYXX|56=USR1|45=2', REPLACE);
  const [other] = log(`${RPI}|50=0002|57=PROD`);
  const { gaps } = await play({ file: lines(first, reject, third, other, log(RPI, RPI, RPI, RPI)[3]) });
  expect(gaps.filter((gap) => gap.includes('MsgSeqNum'))).toEqual([]);
});

test('a possible duplicate is not played twice', async () => {
  expect((await play({ file: lines(...log(RPI, `${RPI}|43=Y`)) })).commands).toHaveLength(1);
});

test('reports that disagree stay apart', async () => {
  const file = lines(...log(RPI, REPLACE, RETAIL, FILLS[0], FILLS[1].replace('31=10.02', '31=10.01')));
  expect((await play({ file })).recorded).toMatchObject([
    { taker: 'RETL:r', maker: null },
    { taker: null, maker: 'USR1:a' },
  ]);
});

test('a request that cannot be a command is counted and named', async () => {
  const { input, warnings } = await play({ file: lines(...log(RPI.replace('40=2', '40=4'))) });
  expect(input.counts()).toEqual({ messages: 1, skipped: 1, unreplayed: 1 });
  expect(warnings).toEqual([expect.stringMatching(/line 1: .*OrdType 4 is not supported/)]);
});

test("session lines and the console's own times are read", async () => {
  const file = lines(
    '2026-03-20T10:31:07.000000001-04:00 {"type":"quote","symbol":"ABC","bid":"10"}',
    `2026-03-20T10:31:07.000000002-04:00 in  P1 ${MESSAGES[0]}`,
  );
  expect((await play({ file })).records.map(({ time, command }) => [command.type, time % 10n])).toEqual([
    ['quote', 1n],
    ['order', 2n],
  ]);
});

describe('who is an RMO', () => {
  const rejects = async (files) =>
    (await play({ quotes: QUOTES, ...files })).events.filter(({ reason }) => reason === 'not-rmo').map(({ id }) => id);
  const file = lines(...MESSAGES);

  test('follows what the venue answered, order by order', async () => {
    const refused = '35=8|49=BYXX|56=RETL|11=s|17=E3|150=8|58=A: RETL is not an RMO';
    expect(
      await rejects({
        file: lines(...log(RETAIL, RETAIL.replace('11=r', '11=s'), refused, RETAIL.replace('11=r', '11=t'))),
      }),
    ).toEqual(['RETL:s']);
  });

  test.each([
    ['RETL', 'disqualified', ['RETL:r']],
    ['OTHR', 'approved', ['RETL:r']],
    ['OTHR', 'disqualified', []],
    ['RETL', 'approved', []],
  ])('yields to a line that has %s %s', async (member, status, expected) => {
    expect(await rejects({ file, rmos: jsonLines({ type: 'rmo', member, status }) })).toEqual(expected);
  });
});
