import { onTestFinished } from 'vitest';
import { millisOf } from '../../../app/runtime/time/instant.ts';
import { startHost, type TestHostOptions } from '../../support/host.ts';
import { FixClient } from './fix/client.ts';

/** The Enhanced RPI fact sheet's two examples differ only in the offer. */
export const FACT_SHEET = [
  { ask: '10.05', price: '10.025' },
  { ask: '10.06', price: '10.03' },
];

/** A host whose market is 10.00 by 10.05 in XYZ, with RETL an RMO, and the means to connect members to it. */
export async function startVenue(options: TestHostOptions = {}) {
  const host = await startHost(options);
  const admin = host.as('administrator');
  if (!options.dataDir) {
    await host.submit(
      { type: 'rmo', member: 'RETL', status: 'approved' },
      { type: 'quote', symbol: 'XYZ', bid: '10.00', ask: '10.05' },
    );
  }

  let ports = 0;
  const addPort = (member: string, settings = {}, more = {}) =>
    admin('gateways.createPort', {
      name: `${member}-${++ports}`,
      member,
      protocol: 'fix',
      settings: { senderId: member, ...settings },
      ...more,
    });

  function connect({ settings }, seq = 1) {
    const client = new FixClient(settings.tcpPort, settings.senderId, () => millisOf(host.context.clock()));
    onTestFinished(() => void client.socket.destroy());
    return Object.assign(client, { seq });
  }

  /** A new FIX port with its member logged on. */
  async function member(mpid: string, settings = {}) {
    const port = await addPort(mpid, settings);
    const client = connect(port);
    await client.logOn();
    return Object.assign(client, { port });
  }

  const portView = async ({ id }) => (await admin('gateways.overview')).ports.find((port) => port.id === id);
  const resting = () => {
    const { bids, asks } = host.context.venue.engine.book('XYZ');
    return [...bids, ...asks].map((order) => order.id);
  };
  return { ...host, admin, addPort, connect, member, portView, resting };
}

/** Options for `expect.poll` that outlast a busy machine. */
export const PATIENTLY = { timeout: 60_000 };
