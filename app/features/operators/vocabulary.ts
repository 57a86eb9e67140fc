import type { Role } from '../../runtime/roles.ts';
import type { SignInRules } from '../../venue/sign-ins.ts';

export const ADMINISTRATOR: readonly Role[] = ['administrator'];

/** What the first start offers. Codes are left out, since each operator needs a device for them. */
export const USUAL_RULES: SignInRules = {
  idleMinutes: 15,
  lifetimeHours: 18,
  changesGivenPassphrase: true,
  refusesCommon: true,
  requiresCodes: false,
  approvesOwnRoles: true,
};
