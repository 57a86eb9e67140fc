import { onTestFinished } from 'vitest';
import { serveTeam, type TeamOptions } from '../../../app/main/browser/team.ts';
import { Workspace } from '../../../app/main/host/workspace.ts';
import { addOperators, drive, settableClock } from '../../support/driver.ts';
import { connect } from '../../support/remote.ts';
import { scratchFolder } from '../../support/scratch.ts';

/** `serve` on loopback, with an operator for each role unless it `isNew`. */
export async function startServed({ isNew = false, ...options }: TeamOptions & { isNew?: boolean } = {}) {
  const clock = settableClock('2026-11-20T10:00:00-05:00');
  const workspace = await Workspace.open({ dataDir: scratchFolder(), mode: 'live', demo: { still: true }, clock });
  if (!isNew) await addOperators(workspace.host);
  const server = await serveTeam(workspace, { port: 0, ...options });
  onTestFinished(() => server.close().then(() => workspace.close()));
  async function connectAs(username: string, details = {}) {
    const session = workspace.host.context.sessions.open(username, details);
    return Object.assign(await connect(server.url), { session });
  }
  return { ...drive(workspace.host), ...server, workspace, connectAs, setTime: clock.set };
}
