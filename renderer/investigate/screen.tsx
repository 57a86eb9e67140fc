import type { ReactNode } from 'react';
import { useOpenedFiles } from '../api/files.ts';
import { useQuery } from '../api/use-query.ts';
import { Notice } from '../kit/notice.tsx';
import './investigate.css';
import { openFiles, useLinkedMoment } from './open.ts';
import { Replay } from './replay.tsx';
import { Start } from './start.tsx';

export function InvestigateScreen(): ReactNode {
  // The system topic too, since each operator has an investigation of their own.
  const { data: current, error } = useQuery('investigation.current', undefined, {
    topics: ['investigation', 'system'],
  });
  useOpenedFiles((files) => openFiles({ files: [...files] }));
  useLinkedMoment();

  if (error) return <Notice tone="danger">{error}</Notice>;
  if (current === undefined) return null;
  const summary = current?.summary ?? current?.summarySoFar;
  return current && summary ? (
    <Replay key={current.id} open={{ ...current, summary, isReading: !current.summary }} />
  ) : (
    <Start pending={current} />
  );
}
