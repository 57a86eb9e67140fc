import type { ComponentType } from 'react';
import type { ScreenId } from '../../app/runtime/screens.ts';
import { AlertsScreen } from '../alerts/screen.tsx';
import { AppealsScreen } from '../appeals/screen.tsx';
import { InvestigateScreen } from '../investigate/screen.tsx';
import { MarketScreen } from '../market/screen.tsx';
import { MembersScreen } from '../members/screen.tsx';
import { PortsScreen } from '../ports/screen.tsx';
import { RecordsScreen } from '../records/screen.tsx';
import { ReportsScreen } from '../reports/screen.tsx';
import { RliScreen } from '../rli/screen.tsx';
import { SettingsScreen } from '../settings/screen.tsx';

export const SCREENS: Readonly<Record<ScreenId, ComponentType>> = {
  market: MarketScreen,
  rli: RliScreen,
  ports: PortsScreen,
  members: MembersScreen,
  appeals: AppealsScreen,
  alerts: AlertsScreen,
  investigate: InvestigateScreen,
  reports: ReportsScreen,
  records: RecordsScreen,
  settings: SettingsScreen,
};
