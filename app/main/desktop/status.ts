import type { Alarm } from '../../features/health/alarms.ts';
import { messageOf } from '../../runtime/refusal.ts';
import type { Host } from '../host/host.ts';
import { methodOf } from '../host/router.ts';
import type { Workspace } from '../host/workspace.ts';

export type OpenAlarm = Pick<Alarm, 'id' | 'text'>;

/** What the desktop shows outside its window. */
export interface Status {
  readonly isLive: boolean;
  /** The real market's, newest first. The demo's never leave the window. */
  readonly alarms: readonly OpenAlarm[];
  readonly servedAt: string | undefined;
}

export function readStatus(workspace: Workspace, servedAt: string | undefined): Status {
  const live = workspace.running('live');
  return { isLive: workspace.isRunningLive, alarms: live ? openAlarms(live) : [], servedAt };
}

// Read past the sign-in, since an alarm matters most when nobody is signed in.
function openAlarms({ features }: Host): Alarm[] {
  const alarms = methodOf(features, 'health.alarms').run(undefined, undefined, {}) as Alarm[];
  return alarms.filter(({ acknowledged }) => !acknowledged);
}

/** Takes the place of Electron's dialog for an uncaught error, which would hold matching until someone closed it. */
export function reportUncaught(workspace: Workspace, error: unknown): void {
  const { log, banners } = (workspace.running('live') ?? workspace.host).context;
  log.error({ err: error }, 'process.uncaught');
  banners.alarm('uncaught', `The console met an error of its own, and is still matching. ${messageOf(error)}`);
}
