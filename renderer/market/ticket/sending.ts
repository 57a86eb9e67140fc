import { useRef, useState } from 'react';
import type { Outcome } from '../../../app/features/market/desk.ts';
import { call, messageOf } from '../../api/client.ts';
import { describeOutcome } from '../entry/outcome.ts';
import type { Doubted } from './confirm.tsx';

type Order = Doubted['order'];

interface Answer {
  readonly isRefused: boolean;
  readonly text: string;
}

export interface Sending {
  readonly isBusy: boolean;
  readonly answer: Answer | undefined;
  /** An order that waits for the person to confirm it. */
  readonly doubted: Doubted | undefined;
  /** Sends the order that `read` gives, unless it is outsized, far off, or the same as the last. */
  offer(read: () => Order): Promise<void>;
  confirm(): Promise<void>;
  dismiss(): void;
}

export function useSending(onAccepted: (order: Order, outcome: Outcome) => void): Sending {
  const [isBusy, setBusy] = useState(false);
  const [answer, setAnswer] = useState<Answer>();
  const [doubted, setDoubted] = useState<Doubted>();
  // Refs, because a second key press can arrive before React has drawn the first.
  const isLocked = useRef(false);
  const last = useRef<{ terms: string; doubt: string }>(undefined);

  async function alone(work: () => Promise<void>): Promise<void> {
    if (isLocked.current) return;
    isLocked.current = true;
    setBusy(true);
    await work().catch((error) => setAnswer({ isRefused: true, text: messageOf(error) }));
    isLocked.current = false;
    setBusy(false);
  }

  async function send(order: Order): Promise<void> {
    const terms = termsOf(order);
    last.current = { terms, doubt: 'The same order was sent before, and may have reached the book.' };
    const outcome = await call('market.submit', order);
    const isRefused = outcome.events[0]?.type === 'rejected';
    last.current = isRefused ? undefined : { terms, doubt: `It repeats your last order, ${outcome.id}.` };
    setAnswer({ isRefused, text: `${outcome.id}: ${describeOutcome(outcome).join(' ')}` });
    if (!isRefused) onAccepted(order, outcome);
  }

  return {
    isBusy,
    answer,
    doubted,
    offer: (read) =>
      alone(async () => {
        const order = read();
        const repeat = last.current?.terms === termsOf(order) ? [last.current.doubt] : [];
        const doubts = [...repeat, ...(await call('market.doubts', order))];
        if (doubts.length > 0) setDoubted({ order, doubts });
        else await send(order);
      }),
    confirm: () => alone(async () => doubted && send(doubted.order)),
    dismiss: () => setDoubted(undefined),
  };
}

/** Without the id, which the ticket clears once it is used. */
const termsOf = (order: Order): string => JSON.stringify({ ...order, id: undefined });
