import './settings.css';
import type { ReactNode } from 'react';
import { bridge, call } from '../api/client.ts';
import { saveFile } from '../api/files.ts';
import { useStatus } from '../api/status.ts';
import { useStore } from '../api/store.ts';
import { ControlsTab } from '../controls/controls-tab.tsx';
import { SymbolsTab } from '../controls/symbols-tab.tsx';
import { Button, RoleButton } from '../kit/button.tsx';
import { type Choice, Select } from '../kit/fields.tsx';
import { Facts, Panel } from '../kit/panel.tsx';
import { navigate, useRoute } from '../kit/route.ts';
import { Tabs } from '../kit/tabs.tsx';
import { type ThemeChoice, themeChoice } from '../kit/theme.ts';
import { BackupSchedule } from './backups.tsx';
import { enterDemo } from './modes.ts';
import { OperatorsPanel } from './operators.tsx';
import { OwnAccountActions } from './own-account.tsx';
import { RulebookPanel } from './rulebook.tsx';
import { SealedDaysTab } from './sealed-days.tsx';
import { SignInsTab } from './sign-ins.tsx';
import { TeamTab } from './team.tsx';

const THEMES: readonly Choice<ThemeChoice>[] = [
  ['system', 'As the system'],
  ['dark', 'Dark'],
  ['light', 'Light'],
];

const TABS = [
  { id: 'general', title: 'General', content: <GeneralTab /> },
  { id: 'sign-ins', title: 'Sign-ins', content: <SignInsTab /> },
  { id: 'controls', title: 'Controls', content: <ControlsTab /> },
  { id: 'symbols', title: 'Symbols', content: <SymbolsTab /> },
  { id: 'sealed', title: 'Sealed days', content: <SealedDaysTab /> },
  ...(bridge.serving ? [{ id: 'team', title: 'Team', content: <TeamTab /> }] : []),
];

export function SettingsScreen(): ReactNode {
  const { tab } = useRoute().params;
  const selected = TABS.find(({ id }) => id === tab)?.id ?? 'general';
  return (
    <div className="screen settings-tabs">
      <Tabs label="Settings" tabs={TABS} selected={selected} onSelect={(id) => navigate('settings', { tab: id })} />
    </div>
  );
}

function GeneralTab(): ReactNode {
  return (
    <div className="screen settings">
      <RulebookPanel />
      <FolderPanel />
      <PersonalPanel />
      <OperatorsPanel />
    </div>
  );
}

function FolderPanel(): ReactNode {
  const { dataDir, version, mode } = useStatus();
  return (
    <Panel title="Data folder" padded>
      <Facts
        facts={[
          ['Folder', <code key="folder">{dataDir}</code>],
          ['Version', version],
        ]}
      />
      <p className="muted">A backup is one file with every record and document. Trading goes on while it is made.</p>
      <div className="row">
        <RoleButton roles={['administrator']} onPress={async () => saveFile(await call('records.backUp'))}>
          Back up now
        </RoleButton>
        {mode === 'live' && <Button onPress={enterDemo}>Open the demo market</Button>}
      </div>
      <BackupSchedule />
    </Panel>
  );
}

function PersonalPanel(): ReactNode {
  const { operator } = useStatus();
  return (
    <Panel title={`You: ${operator.name}`} padded>
      <Select label="Theme" choices={THEMES} value={useStore(themeChoice)} onChange={themeChoice.set} />
      <p className="muted">Alt with a digit goes to a screen. Arrow keys move in a grid, and Tab leaves it.</p>
      <div className="row">
        <OwnAccountActions />
      </div>
    </Panel>
  );
}
