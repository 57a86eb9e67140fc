import './market.css';
import { type ReactNode, useState } from 'react';
import { useIsWide } from '../kit/wide.ts';
import { BookPanel } from './book-panel.tsx';
import { SymbolsPanel } from './symbols-panel.tsx';
import { TapePanel } from './tape-panel.tsx';
import { Ticket } from './ticket/ticket.tsx';
import { type Question, WhyDialog } from './why-dialog.tsx';

export function MarketScreen(): ReactNode {
  const isWide = useIsWide();
  const [question, setQuestion] = useState<Question>();
  return (
    <div className={isWide ? 'screen market wide' : 'screen market'}>
      <div className="market-left">
        <SymbolsPanel />
        <Ticket />
      </div>
      <div className="market-right">
        <BookPanel onAsk={setQuestion} />
        <TapePanel onAsk={setQuestion} />
      </div>
      {question && <WhyDialog question={question} onClose={() => setQuestion(undefined)} />}
    </div>
  );
}
