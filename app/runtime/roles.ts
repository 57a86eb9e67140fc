export const ROLES = ['desk', 'reviewer', 'cro', 'coo', 'officer', 'administrator', 'read-only'] as const;

export type Role = (typeof ROLES)[number];

export const ROLE_NAMES: Readonly<Record<Role, string>> = {
  desk: 'Desk',
  reviewer: 'Reviewer',
  cro: 'CRO',
  coo: 'COO',
  officer: 'Officer',
  administrator: 'Administrator',
  'read-only': 'Read-only',
};

/** Every role that may change anything. */
export const WORKING_ROLES: readonly Role[] = ROLES.filter((role) => role !== 'read-only');

export const MIN_PASSPHRASE_LENGTH = 12;

export interface Operator {
  /** Never changes and is never reused, so records name an operator by it. */
  readonly username: string;
  readonly name: string;
  readonly roles: readonly Role[];
  readonly enabled: boolean;
}

/** What stands between a sign-in and the screens: an idle lock, or a passphrase or one-time code still to be set. */
export const HOLDS = ['locked', 'new-passphrase', 'new-code'] as const;

export type Hold = (typeof HOLDS)[number];

export function holdsAny(operator: Operator, roles: readonly Role[]): boolean {
  return roles.some((role) => operator.roles.includes(role));
}
