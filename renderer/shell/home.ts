import type { Operator, Role } from '../../app/runtime/roles.ts';
import type { ScreenId } from '../../app/runtime/screens.ts';

/** The first that an operator holds decides. */
const HOMES: readonly (readonly [Role, ScreenId])[] = [
  ['desk', 'market'],
  ['reviewer', 'members'],
  ['cro', 'appeals'],
  ['coo', 'appeals'],
  ['officer', 'appeals'],
  ['administrator', 'settings'],
];

/** Where an operator's own work is. It is shown while the address names no screen. */
export function homeOf({ roles }: Operator): ScreenId {
  return HOMES.find(([role]) => roles.includes(role))?.[1] ?? 'market';
}
