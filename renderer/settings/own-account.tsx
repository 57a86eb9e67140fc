import type { ReactNode } from 'react';
import { renderSVG } from 'uqr';
import { call, session } from '../api/client.ts';
import { useStatus } from '../api/status.ts';
import { useQuery } from '../api/use-query.ts';
import { Button } from '../kit/button.tsx';
import { FormButton } from '../kit/dialog.tsx';
import { TextField } from '../kit/fields.tsx';
import type { FormValues } from '../kit/form.tsx';
import { toast } from '../kit/toasts.tsx';
import { NewPassphraseFields, newPassphraseOf } from './account-fields.tsx';

export function OwnAccountActions(): ReactNode {
  const { operator, mode } = useStatus();
  const hasCodes = useQuery('operators.withCodes').data?.includes(operator.username);
  const isDemo = mode === 'demo';
  return (
    <>
      <FormButton
        label="Change passphrase"
        title="Change your passphrase"
        submitLabel="Change"
        disabled={isDemo}
        onSubmit={(values) => changePassphrase(values).then(() => toast('Your passphrase is changed.'))}
      >
        <PassphraseChangeFields />
      </FormButton>
      <FormButton
        label={hasCodes ? 'Codes are on' : 'Set up codes'}
        title="Set up one-time codes"
        submitLabel="Turn codes on"
        disabled={isDemo || hasCodes}
        onSubmit={(values) => setCodes(values).then(() => toast('Each sign-in now needs a code.'))}
      >
        <CodeFields />
      </FormButton>
      <Button disabled={isDemo} onPress={() => call('operators.lock')}>
        Lock now
      </Button>
    </>
  );
}

export function PassphraseChangeFields(): ReactNode {
  return (
    <>
      <TextField label="Current passphrase" name="current" type="password" required autoFocus />
      <NewPassphraseFields />
    </>
  );
}

export async function changePassphrase(values: FormValues): Promise<void> {
  const change = { current: values.text('current'), passphrase: newPassphraseOf(values) };
  session.set(await call('operators.changePassphrase', change));
}

export function CodeFields(): ReactNode {
  const { secret = '', uri } = useQuery('operators.offerCodes', undefined, { topics: [] }).data ?? {};
  return (
    <>
      <div className="code-offer">
        {uri && (
          <img
            alt="The key as a QR code"
            src={`data:image/svg+xml,${encodeURIComponent(renderSVG(uri, { border: 3 }))}`}
          />
        )}
        <div className="stack">
          <p>Scan this with an authenticator app, or type the key into it.</p>
          <code>{secret.replace(/.{4}\B/g, '$& ')}</code>
        </div>
      </div>
      <input type="hidden" name="secret" value={secret} />
      <div className="columns">
        <TextField label="Code from the app" name="code" inputMode="numeric" autoComplete="one-time-code" required />
        <TextField label="Your passphrase" name="passphrase" type="password" required />
      </div>
    </>
  );
}

export function setCodes({ text }: FormValues): Promise<void> {
  return call('operators.setCodes', { secret: text('secret'), code: text('code'), passphrase: text('passphrase') });
}
