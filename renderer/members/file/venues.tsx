import type { ReactNode } from 'react';
import { isOpen } from '../../../app/features/membership/records/vocabulary.ts';
import type { MemberFile, VenueFile } from '../../../app/features/membership/views/file.ts';
import { hrefOf } from '../../kit/route.ts';
import { StateBadge } from '../common/states.tsx';
import { AppealButton } from '../forms/appeal.tsx';
import { ApplyButton } from '../forms/application.tsx';
import { CarryOverButton } from '../forms/carry-over.tsx';
import { DisqualifyButton, PrincipalButton, WithdrawButton } from '../forms/standing.tsx';

/** Where the member stands on each venue, and what can be done next there. */
export function Venues({ file }: { readonly file: MemberFile }): ReactNode {
  return (
    <table className="table venues" aria-label="Status on each venue">
      <tbody>
        {file.venues.map((each) => (
          <VenueRow key={each.venue} file={file} {...each} />
        ))}
      </tbody>
    </table>
  );
}

function VenueRow({ file, venue, standing }: VenueFile & { readonly file: MemberFile }): ReactNode {
  const party = { mpid: file.member.mpid, venue };
  const here = <Row extends { readonly venue: string }>(rows: readonly Row[]): Row[] =>
    rows.filter((row) => row.venue === venue);
  const application = here(file.applications).find(isOpen);
  const draft = here(file.disqualifications).find(({ status }) => status === 'draft');
  const appeal = here(file.appeals).find(({ status }) => status === 'pending');
  const appealable = here(file.unappealed).filter(({ deadline }) => deadline >= file.today);
  const isRmo = standing?.status === 'approved';
  const decisions = here(file.decisions);
  const isCarriedOver = decisions.every(({ kind }) => kind === 'carry-over');
  const remarks = [
    standing && appealable.length === 0 && `since ${standing.since}`,
    standing && isCarriedOver && 'carried over',
    isRmo && standing.principal && 'also as principal',
    appealable[0] && `appeal by ${appealable[0].deadline}`,
    !application && standing?.reapplyFrom && `reapply from ${standing.reapplyFrom}`,
    application && `${standing ? 'reapplied' : 'received'} ${application.receivedOn}`,
    here(file.referrals).some(({ status }) => status === 'pending') && 'a decision awaits approval',
    draft && 'disqualification in draft',
  ];
  return (
    <tr>
      <th scope="row">{venue}</th>
      <td>
        <StateBadge value={standing?.status ?? (application && 'applied')} />{' '}
        <span className="muted">{remarks.filter(Boolean).join(' · ') || 'Not an RMO'}</span>{' '}
        {appeal && <a href={hrefOf('appeals', { appeal: appeal.id })}>Appeal pending</a>}
      </td>
      <td>
        <div className="row end">
          {appealable.length > 0 && <AppealButton decisions={appealable} />}
          {isCarriedOver && !application && !draft && <CarryOverButton party={party} />}
          {!isRmo && !application && <ApplyButton party={party} reapplyFrom={standing?.reapplyFrom} />}
          {isRmo && (
            <>
              <PrincipalButton file={file} party={party} principal={standing.principal} />
              <WithdrawButton party={party} />
              <DisqualifyButton party={party} draft={draft} />
            </>
          )}
        </div>
      </td>
    </tr>
  );
}
