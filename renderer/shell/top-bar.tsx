import type { ReactNode } from 'react';
import { SCREEN_IDS, SCREEN_TITLES, type ScreenId } from '../../app/runtime/screens.ts';
import { call, messageOf, session } from '../api/client.ts';
import { useStatus } from '../api/status.ts';
import { useQuery } from '../api/use-query.ts';
import { Button } from '../kit/button.tsx';
import { Select } from '../kit/fields.tsx';
import { Badge } from '../kit/notice.tsx';
import { hrefOf } from '../kit/route.ts';
import { toast } from '../kit/toasts.tsx';
import { leaveDemo, signInToDemo } from '../settings/modes.ts';
import { Brand } from './brand.tsx';

export function TopBar({ current }: { readonly current: ScreenId }): ReactNode {
  const { mode } = useStatus();
  return (
    <header className="top-bar">
      <Brand size={20} />
      {mode === 'demo' ? <Badge tone="warning">DEMO</Badge> : <Badge tone="good">LIVE</Badge>}
      <nav aria-label="Screens">
        {SCREEN_IDS.map((id, index) => (
          <a
            key={id}
            href={hrefOf(id)}
            aria-current={id === current ? 'page' : undefined}
            title={`Alt+${(index + 1) % 10}`}
          >
            {SCREEN_TITLES[id]}
          </a>
        ))}
      </nav>
      {mode === 'demo' ? <DemoAccount /> : <Account />}
    </header>
  );
}

function Account(): ReactNode {
  const { operator } = useStatus();
  return (
    <>
      <span>{operator.name}</span>
      <Button onPress={() => call('operators.signOut').finally(() => session.set(undefined))}>Sign out</Button>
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
