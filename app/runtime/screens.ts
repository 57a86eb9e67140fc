/** The screens, in the order of the top bar and of the desktop's Go menu. */
export const SCREEN_TITLES = {
  market: 'Market',
  rli: 'RLI',
  blotter: 'Blotter',
  ports: 'Ports',
  health: 'Health',
  members: 'Members',
  appeals: 'Appeals',
  alerts: 'Alerts',
  investigate: 'Investigate',
  reports: 'Reports',
  fees: 'Fees',
  records: 'Audit trail',
  settings: 'Settings',
} as const;

export type ScreenId = keyof typeof SCREEN_TITLES;

export const SCREEN_IDS = Object.keys(SCREEN_TITLES) as readonly ScreenId[];

/** Alt and this key opens the screen. The desktop's menus take E, F, G, V and W. */
export const SCREEN_KEYS: Readonly<Partial<Record<ScreenId, string>>> = {
  market: '1',
  rli: '2',
  ports: '3',
  members: '4',
  appeals: '5',
  alerts: '6',
  investigate: '7',
  reports: '8',
  records: '9',
  settings: '0',
  health: 'H',
  blotter: 'B',
};
