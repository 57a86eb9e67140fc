import type { ReactNode } from 'react';

export function PortsScreen(): ReactNode {
  return null;
}
