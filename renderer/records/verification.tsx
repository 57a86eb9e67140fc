import { type ReactNode, useState } from 'react';
import type { ResultOf } from '../../app/main/host/api.ts';
import { call } from '../api/client.ts';
import { TextField } from '../kit/fields.tsx';
import { Form } from '../kit/form.tsx';
import { plural } from '../kit/format.ts';
import { Notice } from '../kit/notice.tsx';
import { Panel } from '../kit/panel.tsx';

export function Verification(): ReactNode {
  const [found, setFound] = useState<ResultOf<'records.verify'>>();
  return (
    <Panel title="Verify the records" padded>
      <Form
        submitLabel="Verify"
        onSubmit={async ({ optional }) => setFound(await call('records.verify', { keptHash: optional('kept') }))}
      >
        <TextField
          label="A head hash kept earlier"
          name="kept"
          hint="Optional. It exposes records rewritten, hashes and all."
        />
      </Form>
      {found?.faults.map((fault) => (
        <Notice key={fault} tone="danger">
          {fault}
        </Notice>
      ))}
      {found?.faults.length === 0 && (
        <Notice tone="good">
          Intact: {plural(found.head.seq, 'audit record')} and {plural(found.commands, 'command')}. Keep this head hash
          somewhere else: <code>{found.head.hash}</code>
        </Notice>
      )}
    </Panel>
  );
}
