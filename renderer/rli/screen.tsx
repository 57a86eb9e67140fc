import type { ReactNode } from 'react';

export function RliScreen(): ReactNode {
  return null;
}
