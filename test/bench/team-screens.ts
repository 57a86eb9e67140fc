// The operators of `team.bench.ts`: each asks what the Market screen asks, whenever it hears of a change, and draws
// nothing. Told a way in, they connect. Told nothing, they leave and say how many answers they had.
import { setPriority } from 'node:os';
import { connect } from '../support/remote.ts';

// They stand for other machines, so they should not take the console's processor.
setPriority(19);

let screens = [];
let answers = 0;

async function openScreen({ url, ca }, session: string, symbol: string) {
  const remote = Object.assign(await connect(url, { ca }), { session });
  const cursorOf = (answer, seen) => answer?.cursor ?? seen;
  const follow = (method: string, input?: object, nextSeen?: typeof cursorOf) => {
    let seen: unknown;
    let isAsking = false;
    const ask = async () => {
      if (isAsking) return;
      isAsking = true;
      const answer = await remote.call(method, nextSeen ? { ...input, seen } : input, { mayShare: true });
      seen = nextSeen?.(answer, seen);
      answers++;
      isAsking = false;
    };
    const topic = `"${method.split('.')[0]}"`;
    remote.socket.on('message', (data: Buffer) => data[0] === 0x30 && data.includes(topic) && ask());
    return ask();
  };
  await Promise.all([
    follow('market.symbols', {}, cursorOf),
    follow('market.book', { symbol }, cursorOf),
    follow('market.tape', { symbol }, ({ dayId, seq }) => ({ dayId, seq })),
    follow('market.status', { symbol }),
    ...[1, 2].map(() => follow('market.status')),
    ...[1, 2].map(() => follow('health.alarms')),
  ]);
  return { remote, timer: setInterval(() => remote.call('system.status'), 2_000) };
}

process.on('disconnect', () => process.exit());
process.on('message', async ({ wayIn }) => {
  for (const { remote, timer } of screens) {
    clearInterval(timer);
    remote.socket.terminate();
  }
  // Half watch the busiest symbol, and the rest one each.
  const symbolOf = (at: number) => `S${String(at % 2 ? at : 0).padStart(4, '0')}`;
  screens = await Promise.all(wayIn?.sessions.map((session, at) => openScreen(wayIn, session, symbolOf(at))) ?? []);
  process.send({ answers });
});
