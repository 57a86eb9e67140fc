import { Menu, Notification, powerSaveBlocker, Tray } from 'electron';
import { packagePath } from '../../runtime/paths.ts';
import { type Announcement, alarmAnnouncer, statusLines } from './announcements.ts';
import { type MenuActions, trayTemplate } from './menu.ts';
import type { Status } from './status.ts';

const NOTIFICATIONS_KEPT = 20;

/** The console outside its window: the tray icon, notifications, and keeping the machine awake. */
export class SystemTray {
  readonly #tray = new Tray(packagePath('icons', 'tray.png'));
  readonly #actions: MenuActions;
  readonly #announceAlarms = alarmAnnouncer();
  /** One that is collected no longer reports its click. */
  #notifications: Notification[] = [];
  #shown: string | undefined;
  #sleepBlocker: number | undefined;

  constructor(actions: MenuActions) {
    this.#actions = actions;
    // On macOS a click opens the menu.
    if (process.platform !== 'darwin') this.#tray.on('click', actions.show);
  }

  update(status: Status): void {
    if (status.isLive) this.#sleepBlocker ??= powerSaveBlocker.start('prevent-app-suspension');
    const announcement = this.#announceAlarms(status.alarms);
    if (announcement) this.notify(announcement, 'critical');

    const lines = statusLines(status);
    const tooltip = ['RPI Console', ...lines].join('\n');
    if (tooltip === this.#shown) return;
    this.#shown = tooltip;
    this.#tray.setImage(packagePath('icons', status.alarms.length > 0 ? 'tray-alarm.png' : 'tray.png'));
    this.#tray.setToolTip(tooltip);
    this.#tray.setContextMenu(Menu.buildFromTemplate(trayTemplate(lines, this.#actions)));
  }

  notify(announcement: Announcement, urgency: 'normal' | 'critical'): void {
    if (!Notification.isSupported()) return;
    const timeoutType = urgency === 'critical' ? 'never' : 'default';
    const notification = new Notification({ ...announcement, urgency, timeoutType });
    notification.on('click', this.#actions.show).show();
    this.#notifications = [...this.#notifications, notification].slice(-NOTIFICATIONS_KEPT);
  }
}
