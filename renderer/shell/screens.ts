import type { ComponentType } from 'react';
import type { ScreenId } from '../../app/runtime/screens.ts';
import { useAlertCount } from '../alerts/count.ts';
import { AlertsScreen } from '../alerts/screen.tsx';
import { AppealsScreen } from '../appeals/screen.tsx';
import { BlotterScreen } from '../blotter/screen.tsx';
import { FeesScreen } from '../fees/screen.tsx';
import { useAlarmCount } from '../health/open-alarms.ts';
import { HealthScreen } from '../health/screen.tsx';
import { InvestigateScreen } from '../investigate/screen.tsx';
import type { ScreenCount } from '../kit/screen-count.ts';
import { MarketScreen } from '../market/screen.tsx';
import { useAppealCount, useTaskCount } from '../members/count.ts';
import { MembersScreen } from '../members/screen.tsx';
import { PortsScreen } from '../ports/screen.tsx';
import { RecordsScreen } from '../records/screen.tsx';
import { ReportsScreen } from '../reports/screen.tsx';
import { RliScreen } from '../rli/screen.tsx';
import { SettingsScreen } from '../settings/screen.tsx';

export const SCREENS: Readonly<Record<ScreenId, ComponentType>> = {
  market: MarketScreen,
  rli: RliScreen,
  blotter: BlotterScreen,
  ports: PortsScreen,
  health: HealthScreen,
  members: MembersScreen,
  appeals: AppealsScreen,
  alerts: AlertsScreen,
  investigate: InvestigateScreen,
  reports: ReportsScreen,
  fees: FeesScreen,
  records: RecordsScreen,
  settings: SettingsScreen,
};

/** A screen's count in the navigation. Its hook runs on every screen, so it should ask for little. */
export const SCREEN_COUNTS: Readonly<Partial<Record<ScreenId, () => ScreenCount | undefined>>> = {
  health: useAlarmCount,
  members: useTaskCount,
  appeals: useAppealCount,
  alerts: useAlertCount,
};
