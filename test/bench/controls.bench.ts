// The venue's day through two engines, one with the controls on: the collar, listed symbols, limits for every member,
// bands and the short-sale test in every symbol, and self-trade prevention on every order. The bands are wide and no
// order is short, so both must trade the same volume. The two take turns to go first at each slice of the day, and are
// timed by the thread's processor time.
import type { Command } from '../../engine/index.ts';
import { type Finding, quick } from './measure.ts';
import { newEngine, rate } from './streams.ts';
import { symbolName, venueDay } from './venue-day.ts';

const MOST_PERCENT = 10;
const COUNT = quick ? 400_000 : 3_000_000;
const SLICE = 50_000;
const SYMBOLS = 8_000;

function* controls(): Generator<Command> {
  yield { type: 'market', collar: '10', listedOnly: true };
  for (let at = 0; at < 20; at++) {
    for (const member of [`RET${at}`, `LP${String(at).padStart(2, '0')}`]) {
      yield { type: 'member', member, maxQty: 10_000, maxValue: '5000000' };
    }
  }
  for (let rank = 0; rank < SYMBOLS; rank++) {
    yield { type: 'symbol', symbol: symbolName(rank), lowerBand: '1.00', upperBand: '999.00', shortSaleTest: true };
  }
}

/** Each order is in a group of its own, so that prevention is looked into and never applies. */
const marked = (command: Command): Command =>
  command.type === 'order' ? { ...command, selfTrade: 'cancel-newest', selfTradeGroup: command.id } : command;

export default function controlsCost(): Finding[] {
  const [on, off] = [newEngine(), newEngine()].map((engine) => ({ engine, ms: 0, volume: 0 }));
  for (const command of controls()) on.engine.apply(command);
  for (let rank = 0; rank < SYMBOLS; rank++) off.engine.apply({ type: 'symbol', symbol: symbolName(rank) });
  const day = venueDay(COUNT, SYMBOLS);
  for (let done = 0; done < COUNT; done += SLICE) {
    const slice: Command[] = Array.from({ length: SLICE }, () => day.next().value);
    for (const contender of done % (2 * SLICE) === 0 ? [on, off] : [off, on]) {
      const commands = slice.map((command) => JSON.parse(JSON.stringify(contender === on ? marked(command) : command)));
      // Twice, to move the commands to the old generation, so that the engine is not charged for copying them.
      for (const _ of [1, 2]) globalThis.gc?.({ type: 'minor' });
      const start = process.threadCpuUsage();
      for (const command of commands) {
        for (const event of contender.engine.apply(command)) if (event.type === 'trade') contender.volume += event.qty;
      }
      const { user, system } = process.threadCpuUsage(start);
      // The two share their code, so whichever goes first would pay for compiling it.
      if (done >= 2 * SLICE) contender.ms += (user + system) / 1000;
    }
  }
  if (on.volume !== off.volume) throw new Error(`The volumes differ: ${on.volume}, ${off.volume}`);
  const percent = 100 * (on.ms / off.ms - 1);
  const timed = COUNT - 2 * SLICE;
  return [
    {
      work: "The venue's day through the engine, with the controls on",
      measured: `on ${rate(timed, on.ms)}, off ${rate(timed, off.ms)}`,
      result: `${percent.toFixed(1)}% more time`,
      target: `under ${MOST_PERCENT}%`,
      met: percent < MOST_PERCENT,
    },
  ];
}
