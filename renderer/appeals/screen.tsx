import type { ReactNode } from 'react';

export function AppealsScreen(): ReactNode {
  return null;
}
