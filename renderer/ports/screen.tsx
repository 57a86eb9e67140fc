import { type ReactNode, useState } from 'react';
import { useQuery } from '../api/use-query.ts';
import { useSelection } from '../kit/selection.ts';
import { Splitter } from '../kit/splitter.tsx';
import { MarketData } from './market-data.tsx';
import { MessageLog } from './message-log.tsx';
import { MessagePanel } from './message-panel.tsx';
import { PortList } from './port-list.tsx';
import './ports.css';

export function PortsScreen(): ReactNode {
  const { data } = useQuery('gateways.overview');
  const { member } = useSelection();
  const [portId, setPortId] = useState<number>();
  const [messageId, setMessageId] = useState<number>();
  const ofMember = data?.ports.filter((port) => port.member === member) ?? [];
  const port = data?.ports.find(({ id }) => id === portId) ?? ofMember[0];
  return (
    <div className="screen ports">
      <PortList ports={data?.ports} port={port} onSelect={setPortId} />
      <MarketData overview={data} />
      <MessageLog ports={data?.ports ?? []} port={port} messageId={messageId} onSelect={setMessageId} />
      <MessagePanel id={messageId} />
      <Splitter layoutKey="ports" label="Ports" between="rows" />
      <Splitter layoutKey="ports" label="Ports and the message log" between="columns" />
    </div>
  );
}
