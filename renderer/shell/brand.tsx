import type { ReactNode } from 'react';
import icon from './icon.svg';

export function Brand({ size }: { readonly size: number }): ReactNode {
  return (
    <h1 className="brand">
      <img src={icon} alt="" width={size} height={size} />
      <span>RPI Console</span>
    </h1>
  );
}
