import type { ReactNode } from 'react';
import { FINDING_TITLES, type Finding } from '../../app/features/investigation/audit/vocabulary.ts';
import { formatCount } from '../kit/format.ts';
import { Notice } from '../kit/notice.tsx';

export function FindingNotice({
  finding: { kind, text, file, line, doubts, follows },
}: {
  readonly finding: Finding;
}): ReactNode {
  return (
    <Notice tone="warning">
      <p>
        <strong>{FINDING_TITLES[kind]}.</strong> {text}{' '}
        <small>
          {file}, line {line}
        </small>
      </p>
      {follows !== undefined && <p>It may only follow from the divergence at step {formatCount(follows)}.</p>}
      {doubts.length > 0 && (
        <p>
          <strong>Missing data may be the cause.</strong> {doubts.join(' ')}
        </p>
      )}
    </Notice>
  );
}
