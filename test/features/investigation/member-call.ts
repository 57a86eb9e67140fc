import { millisOf } from '../../../app/runtime/time/instant.ts';
import { buy, FixClient, sell } from '../gateways/fix/client.ts';

const DAY = '2026-11-20';

/**
 * Trades a morning through the real FIX gateway, and gives its log, its quotes and its feed as files' contents.
 * At 10:31:07 ACME's RPI bid is the best, and BOLT's Enhanced RPI Order steps over it.
 */
export async function tradeTheMorning(host) {
  const admin = host.as('administrator');
  const at = (time: string) => host.setTime(`${DAY}T${time}-05:00`);
  const quote = (bid: string, ask: string) => host.submit({ type: 'quote', symbol: 'XYZ', bid, ask });
  await admin('gateways.setFeed', { sends: false, captures: true });
  const clients = [];
  for (const member of ['ACME', 'BOLT', 'CRUX', 'RETL']) {
    const port = await admin('gateways.createPort', {
      name: member,
      member,
      protocol: 'fix',
      settings: { senderId: member },
    });
    clients.push(new FixClient(port.settings.tcpPort, member, () => millisOf(host.context.clock())));
    await clients.at(-1).logOn();
  }
  const [acme, bolt, crux, retl] = clients;
  const script = {
    '10:30:00': () => host.submit({ type: 'rmo', member: 'RETL', status: 'approved' }),
    '10:30:01': () => quote('10.00', '10.05'),
    '10:30:10': () => acme.tell('D', buy('a1', '10.02', '9416=T', 500)),
    '10:30:15': () => crux.tell('D', buy('c1', '10.00', '9416=T')),
    '10:30:20': () => bolt.tell('D', buy('b1', '10.01', '9416=T|25025=0.02')),
    '10:30:30': () => crux.tell('D', sell('c2', '10.05')),
    '10:31:07.250': () => retl.tell('D', sell('r1', '10.00', '9416=P')),
    '10:32:00': () => retl.tell('D', sell('r2', '10.00', '9416=P')),
    '10:32:30': () => quote('10.01', '10.05'),
    '10:33:00': () => crux.tell('D', buy('c3', '10.02', '9479=I', 300)),
    '10:34:00': () => retl.tell('D', sell('r3', '10.00', '9416=P', 200)),
    '10:35:00': () => crux.tell('D', sell('c4', '10.00', '9416=P')),
    '10:35:30': () => acme.tell('G', '11=a2|41=a1|38=450'),
    '10:36:00': () => retl.tell('D', sell('r4', '10.00', '9416=P', 600)),
    '10:37:00': () => quote('10.00', '10.04'),
  };
  for (const [time, act] of Object.entries(script)) {
    at(time);
    await act();
  }
  for (const client of clients) client.socket.destroy();

  const commands = [...host.context.journal.entries(host.context.venue.day.id)].map(({ command }) => command);
  const quotes = commands
    .filter(({ type }) => type === 'quote')
    .map(({ time, bid, ask }) => `quote,${time},XYZ,${bid},${ask}\n`);
  return {
    log: host.download(await admin('gateways.exportLog', { contents: 'without-quotes' })).toString('latin1'),
    capture: host.download(await admin('gateways.capture')).toString('latin1'),
    quotes: `type,time,symbol,bid,ask\n${quotes.join('')}`,
  };
}
