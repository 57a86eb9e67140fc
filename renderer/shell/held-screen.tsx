import { type ComponentType, type ReactNode, useEffect } from 'react';
import type { Hold } from '../../app/runtime/roles.ts';
import { call } from '../api/client.ts';
import { useStatus } from '../api/status.ts';
import { useOpenAlarms } from '../health/open-alarms.ts';
import { Button } from '../kit/button.tsx';
import { TextField } from '../kit/fields.tsx';
import { Form } from '../kit/form.tsx';
import { signOut } from '../settings/modes.ts';
import { CodeFields, changePassphrase, PassphraseChangeFields, setCodes } from '../settings/own-account.tsx';
import { Brand } from './brand.tsx';
import { useHostState } from './host-state.ts';
import { Notices } from './notices.tsx';

const STEPS: Readonly<Record<Hold, { readonly title: string; readonly Step: ComponentType }>> = {
  locked: { title: 'Locked', Step: Unlock },
  'new-passphrase': { title: 'Choose your own passphrase', Step: NewPassphrase },
  'new-code': { title: 'Set up one-time codes', Step: NewCodes },
};

/** Stands in for the screens while a sign-in is held. Alarms still show and sound. */
export function HeldScreen({ hold }: { readonly hold: Hold }): ReactNode {
  const { operator } = useStatus();
  const host = useHostState();
  const alarms = useOpenAlarms();
  const { title, Step } = STEPS[hold];
  const warning = alarms.length > 0 ? 'ALARM · ' : '';
  useEffect(() => {
    document.title = `${warning}${title} · RPI Console`;
  }, [warning, title]);
  return (
    <div className="held">
      <Notices host={host} alarms={alarms} />
      <main className="entrance">
        <Brand size={30} />
        <section className="card stack" aria-label={title}>
          <h2>{title}</h2>
          <Step />
        </section>
        <div className="row end">
          <span className="muted">Signed in as {operator.name}</span>
          <Button onPress={signOut}>Sign out</Button>
        </div>
      </main>
    </div>
  );
}

function Unlock(): ReactNode {
  return (
    <Form submitLabel="Unlock" onSubmit={({ text }) => call('operators.unlock', { passphrase: text('passphrase') })}>
      <p>A lock stops no trading, and your screen is as you left it.</p>
      <TextField
        label="Passphrase"
        name="passphrase"
        type="password"
        autoComplete="current-password"
        required
        autoFocus
      />
    </Form>
  );
}

function NewPassphrase(): ReactNode {
  return (
    <Form submitLabel="Change" onSubmit={changePassphrase}>
      <p>Someone else knows the one that you signed in with.</p>
      <PassphraseChangeFields />
    </Form>
  );
}

function NewCodes(): ReactNode {
  return (
    <Form submitLabel="Turn codes on" onSubmit={setCodes}>
      <CodeFields />
    </Form>
  );
}
