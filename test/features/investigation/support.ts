import { expect, onTestFinished } from 'vitest';
import { Timeline } from '../../../app/features/investigation/timeline/timeline.ts';
import { openFiles } from '../../../app/formats/open.ts';
import { commandLine, eventLine } from '../../../app/formats/session/write.ts';
import { filesSource } from '../../../app/replay/files-source.ts';
import { Engine, RULEBOOKS } from '../../../engine/index.ts';

export const RMO = { type: 'rmo', member: 'RETL', status: 'approved' };
export const quote = (bid = '10.00', ask = '10.05', more = {}) => ({ type: 'quote', symbol: 'ABC', bid, ask, ...more });
export const bid = (id: string, price: string, more = {}) => ({
  type: 'order',
  id,
  member: id.toUpperCase(),
  symbol: 'ABC',
  side: 'buy',
  qty: 100,
  price,
  ...more,
});
export const offer = (id: string, price: string, more = {}) => bid(id, price, { side: 'sell', ...more });
export const retail = (id: string, more = {}) => offer(id, '10.00', { member: 'RETL', retail: 1, ...more });

/** The best RPI bid, a, is stepped over by b. */
export const STEP_UP = [
  RMO,
  quote(),
  bid('a', '10.02', { rpi: true }),
  bid('b', '10.01', { rpi: true, stepUp: '0.02' }),
  retail('r'),
];

export const sessionText = (commands) => `${commands.map(commandLine).join('\n')}\n`;

/** Each command followed by its events, as a venue that keeps the rules would record them. */
export function recordedText(commands, rulebook = 'byx-2025') {
  const engine = new Engine(RULEBOOKS[rulebook]);
  const lines = commands.flatMap((command) => [
    commandLine(command),
    ...engine.apply(command).map((event) => eventLine(event)),
  ]);
  return `${lines.join('\n')}\n`;
}

/** `files` is a session's commands, or contents by file name. */
export async function sourceOf(files, rulebook = 'byx-2025') {
  const contents = Array.isArray(files) ? { 'session.jsonl': sessionText(files) } : files;
  const sources = Object.entries(contents).map(([name, text]) => ({ name, bytes: Buffer.from(text, 'latin1') }));
  return filesSource(await openFiles(sources), rulebook);
}

export async function openTimeline(files, rulebook?) {
  const timeline = await Timeline.open(await sourceOf(files, rulebook));
  onTestFinished(() => timeline[Symbol.dispose]());
  return timeline;
}

/** Waits until an operator's investigation has opened or failed, and gives its view. */
export async function settled(call) {
  let view: Awaited<ReturnType<typeof call>>;
  const hasSettled = async () => {
    view = await call('investigation.current');
    return Boolean(view?.summary ?? view?.failure);
  };
  await expect.poll(hasSettled, { timeout: 60_000 }).toBe(true);
  return view;
}
