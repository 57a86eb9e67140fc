import { type ReactNode, useEffect, useState } from 'react';
import { ALL_ON } from '../../app/features/controls/common/vocabulary.ts';
import { USUAL_RULES } from '../../app/features/operators/vocabulary.ts';
import type { Status, WithheldStatus } from '../../app/features/system/feature.ts';
import { DEFAULT_RULEBOOK } from '../../engine/rulebooks.ts';
import { call, messageOf, session } from '../api/client.ts';
import { Button } from '../kit/button.tsx';
import { Checkbox, Select, TextField } from '../kit/fields.tsx';
import { Form } from '../kit/form.tsx';
import { Notice } from '../kit/notice.tsx';
import { RULEBOOK_CHOICES } from '../kit/rulebooks.ts';
import { NewPassphraseFields, newPassphraseOf, RoleFields, rolesOf } from '../settings/account-fields.tsx';
import { enterDemo, resumeLiveSession, signInToDemo } from '../settings/modes.ts';
import { Brand } from './brand.tsx';

/** Everything before sign-in. */
export function Entrance({ status }: { readonly status: Status | WithheldStatus }): ReactNode {
  // The host ends a look at the demo when the real sign-in locks.
  useEffect(() => void (status.mode === 'live' && resumeLiveSession()), [status.mode]);
  if (status.mode === 'demo') return <DemoEntrance />;
  return (
    <main className="entrance">
      <Brand size={30} />
      {status.banners.map(({ key, tone, text }) => (
        <Notice key={key} tone={tone}>
          {text}
        </Notice>
      ))}
      <div className="cards">
        {status.isFirstStart ? (
          <>
            <DemoOffer />
            <SetUp dataDir={status.dataDir} />
          </>
        ) : (
          <SignIn />
        )}
      </div>
    </main>
  );
}

/** The demo holds nothing to protect, so it opens straight onto the desk. */
function DemoEntrance(): ReactNode {
  const [error, setError] = useState<string>();
  useEffect(() => void signInToDemo('desk').catch((failure) => setError(messageOf(failure))), []);
  return error && <Notice tone="danger">{error}</Notice>;
}

function DemoOffer(): ReactNode {
  const [isOpening, setOpening] = useState(false);
  function open(): Promise<void> {
    setOpening(true);
    return enterDemo().finally(() => setOpening(false));
  }
  return (
    <section className="card stack" aria-label="Demo market">
      <h2>Look around first</h2>
      <p>
        The demo is a made-up market that trades by itself, with members, applications, appeals and a ready account for
        each role. It is kept apart from real data.
      </p>
      <div className="row">
        <Button variant="primary" onPress={open}>
          {isOpening ? 'Preparing the demo market…' : 'Open the demo market'}
        </Button>
      </div>
    </section>
  );
}

function SignIn(): ReactNode {
  return (
    <section className="card stack" aria-label="Sign in">
      <h2>Sign in</h2>
      <Form
        submitLabel="Sign in"
        onSubmit={async ({ text }) =>
          session.set(
            await call('operators.signIn', {
              username: text('username'),
              passphrase: text('passphrase'),
              code: text('code'),
            }),
          )
        }
      >
        <TextField label="Username" name="username" autoComplete="username" required autoFocus />
        <TextField label="Passphrase" name="passphrase" type="password" autoComplete="current-password" required />
        <TextField
          label="One-time code"
          name="code"
          inputMode="numeric"
          autoComplete="one-time-code"
          hint="Only if you have set codes up"
        />
      </Form>
    </section>
  );
}

function SetUp({ dataDir }: { readonly dataDir: string }): ReactNode {
  const [rulebook, setRulebook] = useState(DEFAULT_RULEBOOK);
  return (
    <section className="card stack" aria-label="Set up">
      <h2>Set up for real use</h2>
      <p className="typed">
        Make the first administrator. Records will be kept in <code>{dataDir}</code>.
      </p>
      <Form
        submitLabel="Set up and sign in"
        onSubmit={async (values) => {
          const profile = { username: values.text('username'), name: values.text('name'), roles: rolesOf(values) };
          const market = { rulebook, controls: values.checked('controls') ? ALL_ON : undefined };
          const rules = values.checked('rules') ? USUAL_RULES : undefined;
          session.set(
            await call('operators.setUp', { ...profile, ...market, rules, passphrase: newPassphraseOf(values) }),
          );
          if (values.checked('sealing')) await call('sealing.setAutomatic', { isAutomatic: true });
        }}
      >
        <div className="columns">
          <TextField label="Full name" name="name" required />
          <TextField label="Username" name="username" autoComplete="username" required />
        </div>
        <NewPassphraseFields />
        <RoleFields roles={['administrator', 'desk', 'reviewer']} />
        <Select label="Venue and rulebook" choices={RULEBOOK_CHOICES} value={rulebook} onChange={setRulebook} />
        <Checkbox label="Turn the market's controls on" name="controls" defaultChecked />
        <small className="muted">
          Trading hours, stale quotes, members on file, listed symbols and a {ALL_ON.collar}% price collar. Each can be
          changed in Settings.
        </small>
        <Checkbox
          label={`Lock a sign-in after ${USUAL_RULES.idleMinutes} idle minutes, with the other usual rules`}
          name="rules"
          defaultChecked
        />
        <Checkbox label="Seal each ended day into compact files" name="sealing" defaultChecked />
      </Form>
    </section>
  );
}
