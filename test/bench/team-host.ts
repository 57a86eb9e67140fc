// The console of `team.bench.ts`, in a process of its own. It sends its parent the way in, and then trades.
import { serveTeam } from '../../app/main/browser/team.ts';
import { Workspace } from '../../app/main/host/workspace.ts';
import { writeCertificate } from '../support/certificate.ts';
import { addOperators, drive } from '../support/driver.ts';
import { wideMarket } from './wide-market.ts';

const [dataDir, operators] = process.argv.slice(2);
const workspace = await Workspace.open({ dataDir, mode: 'live' });
const { venue, sessions } = workspace.host.context;
await addOperators(workspace.host);
const admin = drive(workspace.host).as('administrator');
await admin('operators.setRules', { idleMinutes: 15, lifetimeHours: 18 });
const newPort = { name: 'ACME-1', member: 'ACME', protocol: 'fix', settings: { senderId: 'ACME' } };
const { tcpPort } = (await admin('gateways.createPort', newPort)).settings;
const { ca, ...files } = await writeCertificate(dataDir);
const { url } = await serveTeam(workspace, { port: 0, ...files });

const market = wideMarket(500);
await venue.submitAll(market.opening, 'bench');
setInterval(() => venue.submitAll(market.take(20), 'bench'), 20);

process.on('disconnect', () => process.exit());
process.send({ tcpPort, url, ca, sessions: Array.from({ length: Number(operators) }, () => sessions.open('desk')) });
