import { type ReactNode, useState } from 'react';
import type { StepRequest } from '../../../app/features/membership/methods/steps.ts';
import { MAY, REFERRED_KINDS, type ReferredStep } from '../../../app/features/membership/records/vocabulary.ts';
import type { Role } from '../../../app/runtime/roles.ts';
import { call } from '../../api/client.ts';
import { useQuery } from '../../api/use-query.ts';
import { type ButtonProps, RoleButton } from '../../kit/button.tsx';
import { Dialog, FormDialog } from '../../kit/dialog.tsx';
import { Checkbox } from '../../kit/fields.tsx';
import { Form, type FormValues } from '../../kit/form.tsx';
import { Notice } from '../../kit/notice.tsx';
import { toast } from '../../kit/toasts.tsx';
import { fromBase64 } from '../viewer/document-viewer.tsx';
import { PdfView } from '../viewer/pdf-view.tsx';

export interface Draft {
  readonly request: StepRequest;
  readonly title: string;
  readonly pdf: Uint8Array;
  readonly hasAddress: boolean;
}

export async function draftOf(request: StepRequest): Promise<Draft> {
  const { notice, pdf } = await call('membership.previewNotice', request);
  const { address, appealAddress } = notice.letterhead;
  return { request, title: notice.title, pdf: fromBase64(pdf), hasAddress: Boolean(address || appealAddress) };
}

interface IssueButtonProps extends Pick<ButtonProps, 'variant' | 'disabled'> {
  readonly label: string;
  readonly title: string;
  readonly issueLabel: string;
  readonly danger?: boolean;
  readonly roles?: readonly Role[];
  readonly requestOf: (values: FormValues) => StepRequest;
  readonly onIssued?: () => void;
  readonly children: ReactNode;
}

/** A step that issues a notice or a letter: its form, then the page as it would print. Going back loses no typing. */
export function IssueButton(props: IssueButtonProps): ReactNode {
  const { label, title, variant, disabled, roles = MAY.review, requestOf, onIssued, children, ...preview } = props;
  const [isOpen, setOpen] = useState(false);
  const [draft, setDraft] = useState<Draft>();
  const close = (): void => setOpen(false);
  function done(): void {
    close();
    onIssued?.();
  }
  return (
    <>
      <RoleButton roles={roles} variant={variant} disabled={disabled} onPress={() => setOpen(true)}>
        {label}
      </RoleButton>
      {isOpen && (
        <Dialog title={title} onClose={close}>
          <Form
            submitLabel="Preview…"
            onCancel={close}
            onSubmit={async (values) => setDraft(await draftOf(requestOf(values)))}
          >
            {children}
          </Form>
          {draft && <Preview {...preview} draft={draft} onClose={() => setDraft(undefined)} onIssued={done} />}
        </Dialog>
      )}
    </>
  );
}

interface PreviewProps extends Pick<IssueButtonProps, 'issueLabel' | 'danger' | 'onIssued'> {
  readonly draft: Draft;
  readonly onClose: () => void;
}

function isReferable(request: StepRequest): request is Extract<StepRequest, { step: ReferredStep }> {
  return request.step in REFERRED_KINDS;
}

export function Preview({ draft, issueLabel, danger, onClose, onIssued }: PreviewProps): ReactNode {
  const { request } = draft;
  const isRequired = useQuery('membership.settings').data?.safeguards.secondApproval ?? false;
  const [isWanted, setWanted] = useState(false);
  const refers = isReferable(request) && (isRequired || isWanted);
  async function submit(): Promise<void> {
    if (refers) await call('membership.refer', request);
    else await call(`membership.${request.step}`, request.input);
    toast(refers ? 'Sent for a second approval. Nothing has issued yet.' : `${draft.title} issued. Deliver it today.`);
    onIssued?.();
  }
  return (
    <FormDialog
      title={`Preview: ${draft.title}`}
      submitLabel={refers ? 'Send for approval' : issueLabel}
      danger={danger && !refers}
      wide
      onClose={onClose}
      onSubmit={submit}
    >
      {!draft.hasAddress && (
        <Notice tone="warning">The letterhead has no address. Set one under Exchange settings on Members.</Notice>
      )}
      <div className="notice-preview">
        <PdfView bytes={draft.pdf} />
      </div>
      {isReferable(request) && (
        <Checkbox
          label={`A second person approves it first${isRequired ? ', as the exchange requires' : ''}`}
          checked={refers}
          disabled={isRequired}
          onChange={setWanted}
        />
      )}
    </FormDialog>
  );
}
