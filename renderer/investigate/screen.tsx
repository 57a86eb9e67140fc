import type { ReactNode } from 'react';

export function InvestigateScreen(): ReactNode {
  return null;
}
