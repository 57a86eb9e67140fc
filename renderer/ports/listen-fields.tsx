import type { ReactNode } from 'react';
import { LOOPBACK } from '../../app/features/gateways/common/vocabulary.ts';
import { TextField } from '../kit/fields.tsx';
import type { FormValues } from '../kit/form.tsx';

interface Listening {
  readonly address: string;
  readonly tcpPort: number;
}

export function ListenFields({ address = LOOPBACK, tcpPort }: Partial<Listening>): ReactNode {
  return (
    <div className="columns">
      <TextField
        label="Listen on"
        name="address"
        required
        defaultValue={address}
        hint={`Any address but ${LOOPBACK} opens it to the network, unencrypted.`}
      />
      <TextField
        label="TCP port"
        name="tcpPort"
        type="number"
        defaultValue={tcpPort || ''}
        hint="Blank picks a free one and keeps it."
      />
    </div>
  );
}

export function readListenFields({ text }: FormValues): Listening {
  return { address: text('address').trim(), tcpPort: Number(text('tcpPort')) };
}
