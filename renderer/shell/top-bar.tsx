import type { ReactNode } from 'react';
import type { ScreenId } from '../../app/runtime/screens.ts';
import { messageOf } from '../api/client.ts';
import { useStatus } from '../api/status.ts';
import { useQuery } from '../api/use-query.ts';
import { Button } from '../kit/button.tsx';
import { Select } from '../kit/fields.tsx';
import { Badge } from '../kit/notice.tsx';
import { toast } from '../kit/toasts.tsx';
import { leaveDemo, signInToDemo, signOut } from '../settings/modes.ts';
import { Brand } from './brand.tsx';
import type { HostState } from './host-state.ts';
import { Navigation } from './navigation.tsx';

export function TopBar({ current, host }: { readonly current: ScreenId; readonly host: HostState }): ReactNode {
  const { mode } = useStatus();
  return (
    <header className="top-bar">
      <Brand size={20} />
      <ModeBadge host={host} />
      <Navigation current={current} />
      {mode === 'demo' ? <DemoAccount /> : <Account />}
    </header>
  );
}

function ModeBadge({ host }: { readonly host: HostState }): ReactNode {
  const { mode } = useStatus();
  if (host !== 'answering') return <Badge tone="danger">DISCONNECTED</Badge>;
  return mode === 'demo' ? <Badge tone="warning">DEMO</Badge> : <Badge tone="good">LIVE</Badge>;
}

function Account(): ReactNode {
  const { operator } = useStatus();
  return (
    <>
      <span className="operator" title={operator.name}>
        {operator.name}
      </span>
      <Button onPress={signOut}>Sign out</Button>
    </>
  );
}

function DemoAccount(): ReactNode {
  const { operator } = useStatus();
  const { data: accounts = [operator] } = useQuery('operators.demoAccounts');
  return (
    <>
      <Select
        label="Demo account"
        hideLabel
        value={operator.username}
        choices={accounts.map(({ username, name }) => [username, name])}
        onChange={(username) => signInToDemo(username).catch((error) => toast(messageOf(error), 'danger'))}
      />
      <Button onPress={leaveDemo}>Leave demo</Button>
    </>
  );
}
