// A host in a process of its own, for the crash test and the latency benchmark: node serve.ts DATA_DIR
// It gives the folder a FIX port for ACME, and prints the TCP port once that is listening.
import { openHost } from '../../../app/main/host/host.ts';
import { addOperators, drive } from '../../support/driver.ts';

const host = await openHost({ dataDir: process.argv[2], mode: 'live' });
await addOperators(host);
const admin = drive(host).as('administrator');
const newPort = { name: 'ACME-1', member: 'ACME', protocol: 'fix', settings: { senderId: 'ACME' } };
const port = (await admin('gateways.overview')).ports[0] ?? (await admin('gateways.createPort', newPort));
console.log(port.settings.tcpPort);

// It never outlives whoever started it.
process.stdin.on('end', () => process.exit()).resume();
