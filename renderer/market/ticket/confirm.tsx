import type { ReactNode } from 'react';
import type { OrderCommand } from '../../../engine/commands.ts';
import { FormDialog } from '../../kit/dialog.tsx';
import { formatCount } from '../../kit/format.ts';
import { Notice } from '../../kit/notice.tsx';
import { SIDE_NAMES } from '../../trading/words.ts';

export interface Doubted {
  readonly order: Omit<OrderCommand, 'id'>;
  readonly doubts: readonly string[];
}

interface ConfirmProps extends Doubted {
  readonly onConfirm: () => unknown;
  readonly onClose: () => void;
}

/** It has no field, so the focus is on no button, and one Enter too many confirms nothing. */
export function ConfirmOrder({ order, doubts, onConfirm, onClose }: ConfirmProps): ReactNode {
  const { side, qty, symbol, price, peg, member } = order;
  const terms = price === undefined ? (peg ? 'pegged' : 'at the market') : `at ${price}`;
  return (
    <FormDialog title="Check this order" submitLabel="Send it anyway" danger onSubmit={onConfirm} onClose={onClose}>
      <p>
        <strong>
          {SIDE_NAMES[side]} {formatCount(qty)} {symbol} {terms}
        </strong>{' '}
        for {member}
      </p>
      <Notice tone="warning">
        {doubts.map((doubt) => (
          <p key={doubt}>{doubt}</p>
        ))}
      </Notice>
    </FormDialog>
  );
}
