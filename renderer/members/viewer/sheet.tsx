import { type ReactNode, useState } from 'react';
import { Select } from '../../kit/fields.tsx';
import './viewer.css';

const ZOOMS = [
  ['100%', 'Fit width'],
  ['150%', '150%'],
  ['220%', '220%'],
] as const;

/** A page or a picture that scrolls and zooms. */
export function Sheet({ tools, children }: { readonly tools?: ReactNode; readonly children: ReactNode }): ReactNode {
  const [width, setWidth] = useState<string>('100%');
  return (
    <>
      <div className="sheet-tools">
        {tools}
        <Select label="Zoom" hideLabel choices={ZOOMS} value={width} onChange={setWidth} />
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a page must scroll by keyboard */}
      <div className="sheet" tabIndex={0}>
        <div style={{ width }}>{children}</div>
      </div>
    </>
  );
}
