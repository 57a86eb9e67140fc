import type { ReactNode } from 'react';
import { call, messageOf, session } from '../api/client.ts';
import { useStatus } from '../api/status.ts';
import { useQuery } from '../api/use-query.ts';
import { Button } from '../kit/button.tsx';
import { Select } from '../kit/fields.tsx';
import { Badge } from '../kit/notice.tsx';
import { hrefOf } from '../kit/route.ts';
import { toast } from '../kit/toasts.tsx';
import { Brand } from './brand.tsx';
import { leaveDemo, signInToDemo } from './modes.ts';
import { SCREENS, type Screen } from './screens.ts';

export function TopBar({ current }: { readonly current: Screen }): ReactNode {
  const { mode } = useStatus();
  return (
    <header className="top-bar">
      <Brand size={20} />
      {mode === 'demo' ? <Badge tone="warning">DEMO</Badge> : <Badge tone="good">LIVE</Badge>}
      <nav aria-label="Screens">
        {SCREENS.map(({ id, title }, index) => (
          <a
            key={id}
            href={hrefOf(id)}
            aria-current={id === current.id ? 'page' : undefined}
            title={`Alt+${(index + 1) % 10}`}
          >
            {title}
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
