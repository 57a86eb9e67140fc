import type { ReactNode } from 'react';
import { useStatus } from '../api/status.ts';
import { LiveWhy } from '../investigate/live-why.tsx';
import { Button } from '../kit/button.tsx';
import { Dialog } from '../kit/dialog.tsx';
import { navigate } from '../kit/route.ts';

/** A moment of today, and the order to explain at it. */
export interface Question {
  readonly seq: number;
  readonly symbol: string;
  readonly order?: string;
}

export function WhyDialog({
  question,
  onClose,
}: {
  readonly question: Question;
  readonly onClose: () => void;
}): ReactNode {
  const dayId = useStatus().day.id;
  const { seq, symbol, order } = question;
  return (
    <Dialog title={order ? `Why: order ${order} in ${symbol}` : `Why: command ${seq}`} wide onClose={onClose}>
      <div className="panel why-frame">
        <LiveWhy dayId={dayId} seq={seq} order={order} />
      </div>
      <div className="row end">
        <Button onPress={() => navigate('investigate', { day: dayId, seq, symbol, order })}>Open in Investigate</Button>
        <Button variant="primary" onPress={onClose}>
          Close
        </Button>
      </div>
    </Dialog>
  );
}
