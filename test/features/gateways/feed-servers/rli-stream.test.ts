import { expect, onTestFinished, test } from 'vitest';
import { Peer } from '../peer.ts';
import { startVenue } from '../venue.ts';

const rpi = (id: string, side: string, price: string) => ({
  ...{ type: 'order', id, member: 'LIQD', symbol: 'XYZ' },
  ...{ side, qty: 100, price, rpi: true },
});

test('a reader gets the RLIs that are on, then each committed change with its consolidated code', async () => {
  const { admin, submit, context } = await startVenue();
  await submit(rpi('bid', 'buy', '10.001'));
  await admin('gateways.setFeedServer', { server: 'rli', enabled: true });
  const reader = new Peer((await admin('gateways.overview')).feedServers.rli.tcpPort, (bytes) => bytes.indexOf(10) + 1);
  onTestFinished(() => void reader.socket.destroy());
  reader.socket.end();
  async function next() {
    const line = JSON.parse(String(await reader.read()));
    return line.type === 'heartbeat' ? next() : line;
  }
  const indicator = { time: expect.stringMatching(/^2026-11-20T10:00/), participant: 'Y', symbol: 'XYZ' };
  expect(await next()).toEqual({ type: 'state', ...indicator, side: 'buy', cqs: 'A', uqdf: 'A' });
  expect(await next()).toEqual({ type: 'ready' });

  const undone = context.venue.transact((tx) => {
    tx.submit({ type: 'cancel', id: 'bid' }, 'test');
    throw new Error('undone');
  });
  await expect(undone).rejects.toThrow('undone');
  await submit(rpi('offer', 'sell', '10.049'), { type: 'cancel', id: 'bid' });
  await context.venue.transact((tx) => tx.changeRulebook('edgx-2026', 'test'));
  for (const [side, code] of Object.entries({ both: 'C', sell: 'B', none: ' ' })) {
    expect(await next()).toEqual({ type: 'change', ...indicator, side, cqs: code, uqdf: code });
  }
});
