import type { ReactNode } from 'react';
import type { RliSide } from '../../engine/events.ts';
import { Badge } from '../kit/notice.tsx';

const TEXTS: Readonly<Record<RliSide, string>> = {
  none: 'RLI off',
  buy: 'RLI on: buy',
  sell: 'RLI on: sell',
  both: 'RLI on: both',
};

export function RliBadge({ side }: { readonly side: RliSide }): ReactNode {
  return <Badge tone={side === 'none' ? 'neutral' : 'info'}>{TEXTS[side]}</Badge>;
}
