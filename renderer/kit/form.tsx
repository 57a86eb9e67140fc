import { type ReactNode, type SyntheticEvent, useState } from 'react';
import { messageOf } from '../api/client.ts';
import { Button } from './button.tsx';
import { Notice } from './notice.tsx';

/** A form's named controls. */
export interface FormValues {
  text(name: string): string;
  /** `undefined` where the control is blank. */
  optional(name: string): string | undefined;
  checked(name: string): boolean;
  all(name: string): string[];
}

export interface FormProps {
  readonly submitLabel: string;
  /** If it throws, the message is shown and everything typed stays. */
  readonly onSubmit: (values: FormValues) => unknown;
  readonly onCancel?: () => void;
  readonly danger?: boolean;
  readonly children?: ReactNode;
}

export function Form({ submitLabel, onSubmit, onCancel, danger, children }: FormProps): ReactNode {
  const [error, setError] = useState<string>();
  const [isBusy, setBusy] = useState(false);

  async function submit(event: SyntheticEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    // React passes a dialog's submit up to whatever form opened the dialog.
    event.stopPropagation();
    if (isBusy) return;
    setBusy(true);
    setError(undefined);
    try {
      await onSubmit(valuesOf(new FormData(event.currentTarget)));
    } catch (failure) {
      setError(messageOf(failure));
    }
    setBusy(false);
  }

  return (
    <form className="form" onSubmit={submit}>
      <div className="form-fields stack">{children}</div>
      {error && <Notice tone="danger">{error}</Notice>}
      <div className="row end">
        {onCancel && <Button onPress={onCancel}>Cancel</Button>}
        <Button type="submit" variant={danger ? 'danger' : 'primary'} aria-busy={isBusy}>
          {submitLabel}
        </Button>
      </div>
    </form>
  );
}

function valuesOf(data: FormData): FormValues {
  const text = (name: string): string => String(data.get(name) ?? '');
  return {
    text,
    optional: (name) => text(name).trim() || undefined,
    checked: (name) => data.has(name),
    all: (name) => data.getAll(name).map(String),
  };
}
