import type { OpenAlarm, Status } from './status.ts';

const MAX_BODY = 240;

export interface Announcement {
  readonly title: string;
  readonly body: string;
}

export const STILL_MATCHING: Announcement = {
  title: 'RPI Console is still matching',
  body: 'To show the window, use the tray icon or start the console again.',
};

/** Gives one notification for the alarms that are new since it was last asked, so that a burst does not flood the screen. */
export function alarmAnnouncer(): (open: readonly OpenAlarm[]) => Announcement | undefined {
  let announcedId = 0;
  return (open) => {
    const [newest, ...others] = open.filter(({ id }) => id > announcedId);
    if (!newest) return undefined;
    announcedId = newest.id;
    // Linux reads markup in a notification, and an alarm can quote a member's text.
    const text = newest.text.replaceAll('<', '‹').replaceAll('>', '›');
    return {
      title: others.length > 0 ? `RPI Console: ${others.length + 1} alarms` : 'RPI Console: alarm',
      body: text.length > MAX_BODY ? `${text.slice(0, MAX_BODY).toWellFormed()}…` : text,
    };
  };
}

/** The lines of the tray's tooltip and menu. */
export function statusLines({ isLive, alarms, servedAt }: Status): string[] {
  return [
    isLive ? 'The market is running' : 'No real market is running',
    ...(alarms.length > 0 ? [`${alarms.length} open ${alarms.length === 1 ? 'alarm' : 'alarms'}`] : []),
    ...(servedAt ? [`Serving ${servedAt}`] : []),
  ];
}
