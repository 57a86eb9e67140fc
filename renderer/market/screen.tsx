import type { ReactNode } from 'react';

export function MarketScreen(): ReactNode {
  return null;
}
