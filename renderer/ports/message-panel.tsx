import type { ReactNode } from 'react';
import type { DecodedField } from '../../app/features/gateways/log/decode.ts';
import { useQuery } from '../api/use-query.ts';
import { Button } from '../kit/button.tsx';
import { timeOfDay } from '../kit/format.ts';
import { EmptyState } from '../kit/notice.tsx';
import { Panel } from '../kit/panel.tsx';
import { navigate } from '../kit/route.ts';

const ORDER_ID = 37;

export function MessagePanel({ id }: { readonly id: number | undefined }): ReactNode {
  const { data: message } = useQuery(
    'gateways.message',
    { id: id ?? 0 },
    { enabled: id !== undefined, keepPrevious: true, topics: [] },
  );
  if (!message) {
    return (
      <Panel title="Message" padded>
        <EmptyState title="No message chosen">Choose a row of the log to read it field by field.</EmptyState>
      </Panel>
    );
  }
  // Only FIX names an order by the engine's id.
  const order = message.fields.find(({ tag, value }) => tag === ORDER_ID && value !== 'NONE')?.value;
  const investigate = (): void => navigate('investigate', { day: message.dayId, seq: message.journalSeq, order });
  const isReply =
    message.direction === 'out' && message.journalSeq > 0 && message.fields.some(({ name }) => name === 'ClOrdID');
  return (
    <Panel
      title={message.type || 'Note'}
      padded
      actions={isReply && <Button onPress={investigate}>Investigate</Button>}
    >
      <p>
        {timeOfDay(message.time)} · {message.port}
        {message.summary && ` · ${message.summary}`}
      </p>
      {message.fields.length > 0 && <Fields fields={message.fields} />}
      {message.raw && <code className="raw">{message.raw}</code>}
    </Panel>
  );
}

function Fields({ fields }: { readonly fields: readonly DecodedField[] }): ReactNode {
  const tagged = fields[0]?.tag !== undefined;
  const rows = fields.map((field, place) => ({ ...field, place }));
  return (
    <table className="table decoded" aria-label="Fields">
      <thead>
        <tr>
          {tagged && <th className="number">Tag</th>}
          <th>Field</th>
          <th>Value</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ place, tag, name, value, meaning }) => (
          <tr key={place}>
            {tagged && <td className="number">{tag}</td>}
            <td>{name}</td>
            <td>{meaning ? `${value} (${meaning})` : value}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
