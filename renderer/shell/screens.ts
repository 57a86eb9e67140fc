import type { ComponentType } from 'react';
import { AlertsScreen } from '../alerts/screen.tsx';
import { AppealsScreen } from '../appeals/screen.tsx';
import { InvestigateScreen } from '../investigate/screen.tsx';
import type { ScreenId } from '../kit/route.ts';
import { MarketScreen } from '../market/screen.tsx';
import { MembersScreen } from '../members/screen.tsx';
import { PortsScreen } from '../ports/screen.tsx';
import { RecordsScreen } from '../records/screen.tsx';
import { ReportsScreen } from '../reports/screen.tsx';
import { RliScreen } from '../rli/screen.tsx';
import { SettingsScreen } from '../settings/screen.tsx';

export interface Screen {
  readonly id: ScreenId;
  readonly title: string;
  readonly View: ComponentType;
}

/** In the order of the top bar, and of Alt+1 to Alt+0. */
export const SCREENS: readonly [Screen, ...Screen[]] = [
  { id: 'market', title: 'Market', View: MarketScreen },
  { id: 'rli', title: 'RLI', View: RliScreen },
  { id: 'ports', title: 'Ports', View: PortsScreen },
  { id: 'members', title: 'Members', View: MembersScreen },
  { id: 'appeals', title: 'Appeals', View: AppealsScreen },
  { id: 'alerts', title: 'Alerts', View: AlertsScreen },
  { id: 'investigate', title: 'Investigate', View: InvestigateScreen },
  { id: 'reports', title: 'Reports', View: ReportsScreen },
  { id: 'records', title: 'Audit trail', View: RecordsScreen },
  { id: 'settings', title: 'Settings', View: SettingsScreen },
];
