import type { QueuedAppeal } from '../../app/features/membership/views/queue.ts';
import type { Topic } from '../../app/main/host/api.ts';
import type { State } from '../members/common/states.tsx';

/** A seat lapses when its account is disabled, and a new day can make an appeal overdue. */
export const TOPICS: readonly Topic[] = ['membership', 'operators', 'system'];

export function stateOf({ status, isOverdue, isReady }: QueuedAppeal): State {
  if (isOverdue) return 'overdue';
  return isReady ? status : 'needs-panel';
}
