import type { ReactNode } from 'react';
import type { Party } from '../../../app/features/membership/records/records.ts';
import type { FirmMatter } from '../../../app/features/membership/rules/firm.ts';
import { useQuery } from '../../api/use-query.ts';
import { TextArea } from '../../kit/fields.tsx';
import { Notice } from '../../kit/notice.tsx';

export function FirmMatters({ matters }: { readonly matters: readonly FirmMatter[] }): ReactNode {
  if (matters.length === 0) return null;
  return <Notice tone="warning">Under the same CRD number: {matters.map(({ text }) => text).join(' ')}</Notice>;
}

/** Asks why the reviewer goes on, if anything stands against the firm. The form reads it as `firmReason`. */
export function FirmReasonField({ party: { mpid, venue } }: { readonly party: Party }): ReactNode {
  const { data: matters = [] } = useQuery('membership.firmMatters', { mpid, venue });
  if (matters.length === 0) return null;
  const hint = 'A division can be an RMO of its own. Kept in the file, and not printed in a notice.';
  return (
    <>
      <FirmMatters matters={matters} />
      <TextArea label="Reason for going on" name="firmReason" required hint={hint} />
    </>
  );
}
