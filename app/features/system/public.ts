// What other features may use of the system feature.
import type { RulebookName } from '../../../engine/rulebooks.ts';
import type { HostContext } from '../../venue/feature.ts';
import type { Transaction } from '../../venue/venue.ts';

export function setRulebook(
  { venue, audit }: HostContext,
  transaction: Transaction,
  rulebook: RulebookName,
  actor: string,
): void {
  const from = venue.day.rulebook;
  if (rulebook !== from) transaction.changeRulebook(rulebook, `operator:${actor}`);
  audit.record({ actor, action: 'rulebook.set', subject: `venue:${venue.day.venue}`, detail: { from, to: rulebook } });
}
