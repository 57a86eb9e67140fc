import fc from 'fast-check';
import { expect, test } from 'vitest';
import { explain } from '../../../../app/features/investigation/explain/explain.ts';
import { Engine } from '../../../../engine/index.ts';
import { runs, sessions } from '../../../engine/sessions.ts';
import { bid, offer, openTimeline, quote } from '../support.ts';

const NOTHING = { type: 'rmo', member: 'NONE', status: 'withdrawn' };

/** The public feed, and the member's own fills, cancels and rejections, step by step. */
function seenByMember(rulebook, commands) {
  const engine = new Engine(rulebook);
  const own = new Set(commands.filter(({ member }) => member === 'ME').map(({ id }) => id));
  const told = (event) => {
    if (event.type === 'trade') return [event.qty, event.price, [event.taker, event.maker].filter((id) => own.has(id))];
    return event.type === 'nbbo' || event.type === 'rli' || (own.has(event.id) && event.type !== 'repriced')
      ? event
      : undefined;
  };
  return JSON.stringify(
    commands.map((each) => [engine.apply(each).map(told).filter(Boolean), engine.depth('ABC', 99)]),
  );
}

/** Another day that looks the same to the member, with as many of the others' orders gone or changed as can be. */
function lookalike(rulebook, commands) {
  const seen = seenByMember(rulebook, commands);
  let day = commands;
  for (const [at, order] of commands.entries()) {
    if (order.type !== 'order' || order.member === 'ME') continue;
    const changes = [
      { qty: order.qty + 7 },
      order.stepUp && { stepUp: '0.05' },
      order.rpi && !order.stepUp && { rpi: false, display: false },
      order.price && { price: (Number(order.price) + 0.01).toFixed(4) },
      order.member === 'RIVAL' && { member: 'OTHER' },
    ].filter(Boolean);
    for (const change of [undefined, ...changes]) {
      const tried = day.with(at, change ? { ...day[at], ...change } : NOTHING);
      if (seenByMember(rulebook, tried) === seen) day = tried;
      if (day[at] === NOTHING) break;
    }
  }
  return day;
}

test('two days that differ only in what was hidden from a member give it the same text', async () => {
  const tally = { compared: 0, withPrints: 0, answersDiffer: 0 };
  const property = fc.asyncProperty(sessions, async ({ rulebook, commands: all }) => {
    const commands = all
      .slice(0, 70)
      .map((each) => (each.member === 'USR1' ? { ...each, member: Number(each.id) % 3 ? 'RIVAL' : 'ME' } : each));
    const days = [commands, lookalike(rulebook, commands)];
    const timelines = await Promise.all(days.map((day) => openTimeline(day, rulebook.name)));
    const engine = new Engine(rulebook);
    for (const [at, command] of commands.entries()) {
      const { bids = [], asks = [] } = engine.book('ABC') ?? {};
      const resting = [...bids, ...asks].filter(({ member }) => member === 'ME');
      const isTrade = engine.apply(command).some(({ type }) => type === 'trade');
      const asked = command.member === 'ME' ? [command] : isTrade ? resting : resting.slice(-1);
      for (const { id } of asked) {
        const [real, other] = timelines.map((each) => explain(each, { seq: at + 1, order: id, symbol: 'ABC' }));
        if (real.member !== 'ME') continue;
        expect(other.forMember).toBe(real.forMember);
        expect(real.forMember).not.toMatch(/RIVAL|RETL|RTL2|undefined/);
        tally.compared++;
        tally.withPrints += Number(real.forMember.includes('The public feed shows'));
        tally.answersDiffer += Number(JSON.stringify(real.answer) !== JSON.stringify(other.answer));
      }
    }
  });
  await fc.assert(property, { ...runs(20), endOnFailure: true });
  // The investigator's own answer does differ, so the days really were others.
  expect(Math.min(...Object.values(tally))).toBeGreaterThan(40);
}, 120_000);

test('an order that ranks at a rival’s hidden price is not told that price, nor when the rival came', async () => {
  const timeline = await openTimeline([
    quote('10.00', '10.05', { time: '2026-11-20T10:00:00-05:00' }),
    offer('h', '10.02', { display: false }),
    bid('m', '10.04', { display: false, qty: 500, minQty: 500 }),
    offer('i', '10.05', { display: false, time: '2026-11-20T10:00:01.234-05:00' }),
  ]);
  const { answer, forMember } = explain(timeline, { seq: 4, order: 'm' });
  expect(answer[0].text).toContain('at $10.02');
  expect(forMember).toContain('at 10:00:01 Eastern');
  expect(forMember).not.toContain('10.02');
});
