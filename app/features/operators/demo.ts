import type { Operator } from '../../runtime/roles.ts';

export const DEMO_PASSPHRASE = 'demo passphrase';

/** One account a role, a second reviewer to approve notices, and enough officers to seat an RPI Panel with a designee. */
export const DEMO_OPERATORS: readonly Omit<Operator, 'enabled'>[] = [
  { username: 'desk', name: 'Demo Desk', roles: ['desk'] },
  { username: 'reviewer', name: 'Demo Reviewer', roles: ['reviewer'] },
  { username: 'reviewer2', name: 'Demo Second Approver', roles: ['reviewer'] },
  { username: 'cro', name: 'Demo CRO', roles: ['cro'] },
  { username: 'coo', name: 'Demo COO', roles: ['coo'] },
  { username: 'officer1', name: 'Demo Officer One', roles: ['officer'] },
  { username: 'officer2', name: 'Demo Officer Two', roles: ['officer'] },
  { username: 'officer3', name: 'Demo Officer Three', roles: ['officer'] },
  { username: 'administrator', name: 'Demo Administrator', roles: ['administrator'] },
  { username: 'read-only', name: 'Demo Read-only', roles: ['read-only'] },
];
