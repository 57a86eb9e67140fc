import { createContext, use } from 'react';
import type { Status } from '../../app/features/system/feature.ts';
import { holdsAny, type Operator, type Role } from '../../app/runtime/roles.ts';

export type SignedInStatus = Status & { readonly operator: Operator };

export const StatusContext = createContext<SignedInStatus | undefined>(undefined);

/** The mode, the trading day and who is signed in. */
export function useStatus(): SignedInStatus {
  const status = use(StatusContext);
  if (!status) throw new Error('A screen was shown before sign-in.');
  return status;
}

/** Only to spare people a refusal. The host makes the check that counts. */
export function useHasRole(roles: readonly Role[]): boolean {
  return holdsAny(useStatus().operator, roles);
}
