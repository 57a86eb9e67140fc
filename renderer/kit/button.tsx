import { type ComponentProps, type ReactNode, useState } from 'react';
import { ROLE_NAMES, type Role } from '../../app/runtime/roles.ts';
import { messageOf } from '../api/client.ts';
import { useHasRole } from '../api/status.ts';
import { toast } from './toasts.tsx';

export interface ButtonProps extends Omit<ComponentProps<'button'>, 'onClick'> {
  readonly variant?: 'plain' | 'primary' | 'danger' | 'quiet';
  /** While its promise is pending the button takes no second press, and a failure is shown as a toast. */
  readonly onPress?: () => unknown;
}

export function Button({ variant = 'plain', onPress, className = '', ...rest }: ButtonProps): ReactNode {
  const [isBusy, setBusy] = useState(false);
  async function press(): Promise<void> {
    if (isBusy) return;
    try {
      const outcome = onPress?.();
      setBusy(outcome instanceof Promise);
      await outcome;
    } catch (error) {
      toast(messageOf(error), 'danger');
    }
    setBusy(false);
  }
  return (
    <button type="button" className={`button ${variant} ${className}`} aria-busy={isBusy} onClick={press} {...rest} />
  );
}

/** A button that is disabled, and says why, for an operator who holds none of `roles`. */
export function RoleButton({ roles, ...rest }: ButtonProps & { readonly roles: readonly Role[] }): ReactNode {
  const title = `Needs the ${roles.map((role) => ROLE_NAMES[role]).join(' or ')} role`;
  return <Button {...rest} {...(useHasRole(roles) ? {} : { disabled: true, title })} />;
}
