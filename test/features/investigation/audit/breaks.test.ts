import { expect, test } from 'vitest';
import { openFiles } from '../../../../app/formats/open.ts';
import { summarize } from '../../../../app/replay/summary.ts';
import { bid, offer, openTimeline, quote, recordedText, sessionText } from '../support.ts';

const breakOf = (tradeId: string) => ({ type: 'break', symbol: 'ABC', tradeId });
const fileOf = (text: string) => [{ name: 'a.jsonl', bytes: Buffer.from(text) }];

test.each([
  ['4-1', [true, false, false]],
  ['6-1', [false, true, false]],
  ['7-1', [false, false, true]],
  ['5-1', [false, false, false]],
])('after a repair, a break of %s takes the trade that the venue numbered so', async (tradeId, broken) => {
  const commands = [
    quote(),
    bid('a', '10.01'),
    bid('b', '10.01'),
    offer('s', '10.01', { qty: 150 }),
    bid('c', '10.02'),
    offer('t', '10.02', { qty: 30 }),
    offer('u', '10.02', { qty: 20 }),
  ];
  // The venue gave s to b alone, ahead of a.
  const lines = recordedText(commands)
    .split('\n')
    .filter((line) => !line.includes('"maker":"a"'))
    .map((line) => (line.includes('"taker":"s"') ? line.replace('"qty":50', '"qty":100') : line));
  const cancel = JSON.stringify({ type: 'cancelled', seq: 4, id: 's', qty: 50 });
  lines.splice(lines.findIndex((line) => line.includes('"taker":"s"')) + 1, 0, cancel);
  const timeline = await openTimeline({ 'a.jsonl': lines.join('\n') + sessionText([breakOf(tradeId)]) });
  const tape = timeline.tape.between(0, 99, undefined, 99);
  expect(tape.map((trade) => trade.tradeId)).toEqual(['4-1', '6-1', '7-1']);
  expect(tape.map(({ brokenSeq }) => brokenSeq === 8)).toEqual(broken);
  expect(timeline.totals.volume).toBe([100, 30, 20].reduce((sum, qty, at) => sum + (broken[at] ? 0 : qty), 0));
});

test('a broken event line takes its shares out of the recorded volume', async () => {
  const trades = [offer('s', '10.01', { qty: 30 }), offer('t', '10.01', { qty: 20 })];
  const text = recordedText([quote(), bid('a', '10.01'), ...trades, breakOf('3-1')]);
  expect(await summarize(await openFiles(fileOf(text)), 'byx-2025')).toMatchObject({ volume: 20, recordedVolume: 20 });
});

test.each(['batches', 'outlines'])('a session file by itself warns of a symbol with no quote, in %s', async (pass) => {
  const warnings = [];
  const text = sessionText([quote(), bid('a', '10.01'), bid('b', '10.01', { symbol: 'DEF' })]);
  const input = await openFiles(fileOf(text), { onWarning: (warning) => warnings.push(warning) });
  await Array.fromAsync(input[pass]());
  expect(warnings).toEqual([expect.stringContaining('orders but no quotes for DEF.')]);
});
