import { type ReactNode, useId } from 'react';
import { useQuery } from '../../api/use-query.ts';
import { Checkbox, Select, TextField } from '../../kit/fields.tsx';
import type { Field } from './draft.ts';

interface MemberFieldProps {
  readonly value: string;
  readonly isRetail: boolean;
  readonly onChange: (mpid: string) => void;
}

/** Suggests the approved RMOs for a Retail Order, and every known member for any other. */
export function MemberField({ value, isRetail, onChange }: MemberFieldProps): ReactNode {
  const listId = useId();
  const rmos = useQuery('market.approvedRmos', undefined, { topics: ['membership', 'system'], enabled: isRetail }).data;
  const names = new Map(useQuery('membership.members').data?.map(({ mpid, name }) => [mpid, name]));
  return (
    <>
      <TextField
        label="Member"
        list={listId}
        placeholder={isRetail ? 'Approved RMO' : 'MPID'}
        value={value}
        onChange={(text) => onChange(text.toUpperCase())}
      />
      <datalist id={listId}>
        {(isRetail ? rmos : [...names.keys()])?.map((mpid) => (
          <option key={mpid} value={mpid} label={names.get(mpid)} />
        ))}
      </datalist>
    </>
  );
}

interface ControlProps {
  readonly field: Field;
  readonly onChange: (value: string) => void;
}

export function Control({ field, onChange }: ControlProps): ReactNode {
  const { label, kind, value, choices, isRequired, blank } = field;
  if (kind === 'choice') return <Select label={label} value={value} choices={choices} onChange={onChange} />;
  if (kind === 'flag')
    return <Checkbox label={label} checked={value !== ''} onChange={(isOn) => onChange(isOn ? 'yes' : '')} />;
  return (
    <TextField
      label={label}
      inputMode={kind === 'text' ? 'text' : 'decimal'}
      placeholder={isRequired ? undefined : blank}
      aria-required={isRequired}
      value={value}
      onChange={onChange}
    />
  );
}
