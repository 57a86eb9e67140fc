import { type ReactNode, useState } from 'react';
import { LOOPBACK } from '../../app/features/gateways/common/vocabulary.ts';
import type { Access } from '../../app/features/gateways/session/access.ts';
import { Checkbox, TextField } from '../kit/fields.tsx';
import type { FormValues } from '../kit/form.tsx';

interface Listening extends Access {
  readonly address: string;
  readonly tcpPort: number;
}

export function ListenFields({ settings }: { readonly settings?: Listening }): ReactNode {
  const { address = LOOPBACK, tcpPort, allowed, tls } = settings ?? {};
  const [usesTls, setUsesTls] = useState(tls !== undefined);
  return (
    <>
      <div className="columns">
        <TextField
          label="Listen on"
          name="address"
          required
          defaultValue={address}
          hint={`Any address but ${LOOPBACK} opens it to the network${usesTls ? '' : ', unencrypted'}.`}
        />
        <TextField
          label="TCP port"
          name="tcpPort"
          type="number"
          defaultValue={tcpPort || ''}
          hint="Blank picks a free one and keeps it."
        />
        <TextField
          label="Allowed addresses"
          name="allowed"
          placeholder="Any"
          defaultValue={allowed?.join(', ')}
          hint="Such as 10.1.2.3, 10.2.0.0/16"
        />
      </div>
      <Checkbox label="Require TLS" name="tls" checked={usesTls} onChange={setUsesTls} />
      {usesTls && (
        <div className="columns">
          <TextField
            label="Certificate file"
            name="certificateFile"
            required
            defaultValue={tls?.certificateFile}
            hint="PEM. Its whole path, on the console's machine."
          />
          <TextField
            label="Key file"
            name="keyFile"
            required
            defaultValue={tls?.keyFile}
            hint="PEM, with no passphrase."
          />
        </div>
      )}
    </>
  );
}

export function readListenFields({ text, optional, checked }: FormValues): Listening {
  return {
    address: text('address').trim(),
    tcpPort: Number(text('tcpPort')),
    allowed: optional('allowed')
      ?.split(/[\s,;]+/)
      .filter(Boolean),
    tls: checked('tls')
      ? { certificateFile: text('certificateFile').trim(), keyFile: text('keyFile').trim() }
      : undefined,
  };
}

export function addressText({ address, tcpPort, tls, allowed }: Listening): string {
  return [`${address}:${tcpPort}`, tls && 'TLS', allowed?.length && 'allowed addresses only']
    .filter(Boolean)
    .join(' · ');
}
