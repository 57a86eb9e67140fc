import type { Role } from '../../runtime/roles.ts';

/** Who may acknowledge an alarm, and rule on the clock. */
export const ALARM_ROLES: readonly Role[] = ['desk', 'administrator'];
