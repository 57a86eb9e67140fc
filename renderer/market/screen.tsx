import './market.css';
import { type ReactNode, useState } from 'react';
import { Splitter } from '../kit/splitter.tsx';
import { useIsWide } from '../kit/wide.ts';
import { BookPanel } from './book-panel.tsx';
import { StatusStrip } from './status-strip.tsx';
import { SymbolsPanel } from './symbols-panel.tsx';
import { TapePanel } from './tape-panel.tsx';
import { Ticket } from './ticket/ticket.tsx';
import { type Question, WhyDialog } from './why-dialog.tsx';

export function MarketScreen(): ReactNode {
  const isWide = useIsWide();
  const [question, setQuestion] = useState<Question>();
  return (
    <div className={isWide ? 'screen market wide' : 'screen market'}>
      <StatusStrip />
      <div className="market-left">
        <SymbolsPanel />
        <Ticket />
        <Splitter layoutKey="market.left" label="Symbols" between="rows" />
      </div>
      <div className="market-right">
        <BookPanel onAsk={setQuestion} />
        <TapePanel onAsk={setQuestion} />
        <Splitter layoutKey="market.right" label="Book" between="rows" />
      </div>
      <Splitter layoutKey="market" label="Symbols and Ticket" between="columns" span="2 / 3" />
      {question && <WhyDialog question={question} onClose={() => setQuestion(undefined)} />}
    </div>
  );
}
