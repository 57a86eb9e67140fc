import type { ReactNode } from 'react';
import { MIN_PASSPHRASE_LENGTH, ROLE_NAMES, ROLES, type Role } from '../../app/runtime/roles.ts';
import { Checkbox, TextField } from '../kit/fields.tsx';
import type { FormValues } from '../kit/form.tsx';

export function RoleFields({ roles }: { readonly roles: readonly Role[] }): ReactNode {
  return (
    <fieldset>
      <legend>Roles</legend>
      <div className="row">
        {ROLES.map((role) => (
          <Checkbox
            key={role}
            label={ROLE_NAMES[role]}
            name="roles"
            value={role}
            defaultChecked={roles.includes(role)}
          />
        ))}
      </div>
    </fieldset>
  );
}

export function rolesOf(values: FormValues): Role[] {
  return ROLES.filter((role) => values.all('roles').includes(role));
}

export function NewPassphraseFields(): ReactNode {
  const secret = { type: 'password', autoComplete: 'new-password', required: true };
  return (
    <div className="columns">
      <TextField
        label="New passphrase"
        name="passphrase"
        hint={`${MIN_PASSPHRASE_LENGTH} characters or more`}
        {...secret}
      />
      <TextField label="The same again" name="again" {...secret} />
    </div>
  );
}

export function newPassphraseOf({ text }: FormValues): string {
  if (text('passphrase') !== text('again')) throw new Error('The two passphrases differ. Type them again.');
  return text('passphrase');
}
