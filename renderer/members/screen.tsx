import type { ReactNode } from 'react';

export function MembersScreen(): ReactNode {
  return null;
}
