import { type ComponentProps, type ReactNode, useId } from 'react';

interface Labelled {
  readonly label: string;
  readonly hint?: string;
  /** Keeps the label for screen readers only, as in a toolbar. */
  readonly hideLabel?: boolean;
}

type ControlProps<Tag extends 'input' | 'textarea' | 'select', Value> = Labelled &
  Omit<ComponentProps<Tag>, 'onChange' | 'value'> & {
    readonly value?: Value;
    readonly onChange?: (value: Value) => void;
  };

interface FieldProps extends Labelled {
  readonly children: (control: { id: string; 'aria-describedby': string | undefined }) => ReactNode;
}

function Field({ label, hint, hideLabel, children }: FieldProps): ReactNode {
  const id = useId();
  const hintId = hint && `${id}-hint`;
  return (
    <div className="field">
      <label htmlFor={id} className={hideLabel ? 'visually-hidden' : undefined}>
        {label}
      </label>
      {children({ id, 'aria-describedby': hintId })}
      {hint && <small id={hintId}>{hint}</small>}
    </div>
  );
}

/** Controlled with `value` and `onChange`, or given a `name` and read by the form around it. */
export function TextField({ label, hint, hideLabel, onChange, ...rest }: ControlProps<'input', string>): ReactNode {
  return (
    <Field label={label} hint={hint} hideLabel={hideLabel}>
      {(control) => (
        <input autoComplete="off" {...control} {...rest} onChange={(event) => onChange?.(event.target.value)} />
      )}
    </Field>
  );
}

export function SearchField(props: ControlProps<'input', string>): ReactNode {
  return <TextField type="search" hideLabel placeholder={props.label} {...props} />;
}

export function TextArea({ label, hint, hideLabel, onChange, ...rest }: ControlProps<'textarea', string>): ReactNode {
  return (
    <Field label={label} hint={hint} hideLabel={hideLabel}>
      {(control) => <textarea rows={3} {...control} {...rest} onChange={(event) => onChange?.(event.target.value)} />}
    </Field>
  );
}

export type Choice<Value extends string> = readonly [value: Value, text: string];

export function Select<Value extends string>(
  props: ControlProps<'select', Value> & { readonly choices: readonly Choice<Value>[] },
): ReactNode {
  const { label, hint, hideLabel, onChange, choices, ...rest } = props;
  return (
    <Field label={label} hint={hint} hideLabel={hideLabel}>
      {(control) => (
        <select {...control} {...rest} onChange={(event) => onChange?.(event.target.value as Value)}>
          {choices.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

interface CheckboxProps extends Omit<ComponentProps<'input'>, 'onChange'> {
  readonly label: ReactNode;
  readonly onChange?: (checked: boolean) => void;
}

export function Checkbox({ label, onChange, ...rest }: CheckboxProps): ReactNode {
  return (
    <label className="checkbox">
      <input type="checkbox" {...rest} onChange={(event) => onChange?.(event.target.checked)} />
      {label}
    </label>
  );
}
