import { RULEBOOK_NAMES, RULEBOOKS, type RulebookName } from '../../engine/rulebooks.ts';
import type { Choice } from './fields.tsx';

export const RULEBOOK_CHOICES: readonly Choice<RulebookName>[] = RULEBOOK_NAMES.map((name) => [
  name,
  `${name} (${RULEBOOKS[name].venue} Rule ${RULEBOOKS[name].rule})`,
]);
