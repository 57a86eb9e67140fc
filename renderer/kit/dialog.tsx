import { type ReactNode, useState } from 'react';
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from 'react-aria-components';
import type { Role } from '../../app/runtime/roles.ts';
import { useHeldEditVersion } from '../api/edit-version.ts';
import { Button, type ButtonProps, RoleButton } from './button.tsx';
import { Form, type FormProps } from './form.tsx';
import { Shortcut } from './shortcut.ts';

export interface DialogProps {
  readonly title: string;
  readonly onClose: () => void;
  readonly wide?: boolean;
  readonly children?: ReactNode;
}

/** Open for as long as it is rendered. A stray click outside does not close it, since that would lose typing. */
export function Dialog({ title, onClose, wide, children }: DialogProps): ReactNode {
  useHeldEditVersion();
  return (
    <ModalOverlay isOpen onOpenChange={onClose} className="overlay">
      <Modal className={wide ? 'modal wide' : 'modal'}>
        <AriaDialog className="dialog" ref={focusFirstField}>
          <Heading slot="title">{title}</Heading>
          {children}
        </AriaDialog>
      </Modal>
    </ModalOverlay>
  );
}

function focusFirstField(dialog: HTMLElement | null): void {
  if (dialog?.contains(document.activeElement)) return;
  const field = dialog?.querySelector<HTMLElement>(':is(input, select, textarea):enabled:not([type=hidden])');
  field?.focus();
  // As Tab would, so that typing 300 over an order's 100 does not make 100300.
  if (field instanceof HTMLInputElement) field.select();
}

export type FormDialogProps = DialogProps & Omit<FormProps, 'onCancel'>;

/** Closes once `onSubmit` succeeds. */
export function FormDialog({ title, onClose, wide, onSubmit, ...form }: FormDialogProps): ReactNode {
  return (
    <Dialog title={title} onClose={onClose} wide={wide}>
      <Form
        {...form}
        onCancel={onClose}
        onSubmit={async (values) => {
          await onSubmit(values);
          onClose();
        }}
      />
    </Dialog>
  );
}

interface FormButtonProps extends Omit<FormDialogProps, 'onClose'>, Pick<ButtonProps, 'variant' | 'disabled'> {
  readonly label: string;
  readonly roles?: readonly Role[];
  /** A capital letter that, with Alt, opens the form. */
  readonly shortcut?: string;
}

/** A button and the form that it opens. */
export function FormButton({ label, roles, variant, disabled, shortcut, ...dialog }: FormButtonProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const button = {
    variant,
    disabled,
    title: shortcut && `Alt+${shortcut}`,
    children: label,
    onPress: () => setOpen(true),
  };
  return (
    <>
      {roles ? <RoleButton roles={roles} {...button} /> : <Button {...button} />}
      {shortcut && !disabled && <Shortcut letter={shortcut} roles={roles} onPress={button.onPress} />}
      {isOpen && <FormDialog {...dialog} onClose={() => setOpen(false)} />}
    </>
  );
}
