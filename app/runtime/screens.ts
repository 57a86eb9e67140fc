/** The screens, in the order of the top bar and of the desktop's Go menu. */
export const SCREEN_TITLES = {
  market: 'Market',
  rli: 'RLI',
  ports: 'Ports',
  members: 'Members',
  appeals: 'Appeals',
  alerts: 'Alerts',
  investigate: 'Investigate',
  reports: 'Reports',
  records: 'Audit trail',
  settings: 'Settings',
} as const;

export type ScreenId = keyof typeof SCREEN_TITLES;

export const SCREEN_IDS = Object.keys(SCREEN_TITLES) as readonly ScreenId[];
