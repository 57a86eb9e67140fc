import type { ReactNode } from 'react';
import type { Severity } from '../../app/features/surveillance/vocabulary.ts';
import { Badge, type Tone } from '../kit/notice.tsx';

export const SEVERITY_NAMES: Readonly<Record<Severity, string>> = { low: 'Low', medium: 'Medium', high: 'High' };

const TONES: Readonly<Record<Severity, Tone>> = { low: 'neutral', medium: 'warning', high: 'danger' };

/** Also a grid's cell. */
export function SeverityBadge({ value }: { readonly value?: Severity }): ReactNode {
  return value && <Badge tone={TONES[value]}>{SEVERITY_NAMES[value]}</Badge>;
}
