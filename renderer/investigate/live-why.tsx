import type { ReactNode } from 'react';

export interface LiveWhyProps {
  readonly dayId: number;
  readonly seq: number;
  readonly order?: string;
}

export function LiveWhy(_props: LiveWhyProps): ReactNode {
  return null;
}
