import './market.css';
import { type ReactNode, useState } from 'react';
import { createStore, useStore } from '../api/store.ts';
import { BookPanel } from './book-panel.tsx';
import { SymbolsPanel } from './symbols-panel.tsx';
import { TapePanel } from './tape-panel.tsx';
import { Ticket } from './ticket/ticket.tsx';
import { type Question, WhyDialog } from './why-dialog.tsx';

const wideWindow = matchMedia('(min-width: 1800px)');
const wide = createStore(wideWindow.matches);
wideWindow.addEventListener('change', () => wide.set(wideWindow.matches));

export function MarketScreen(): ReactNode {
  const isWide = useStore(wide);
  const [question, setQuestion] = useState<Question>();
  return (
    <div className={isWide ? 'screen market wide' : 'screen market'}>
      <div className="market-left">
        <SymbolsPanel isWide={isWide} />
        <Ticket />
      </div>
      <div className="market-right">
        <BookPanel onAsk={setQuestion} />
        <TapePanel isWide={isWide} onAsk={setQuestion} />
      </div>
      {question && <WhyDialog question={question} onClose={() => setQuestion(undefined)} />}
    </div>
  );
}
