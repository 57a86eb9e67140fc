import type { ReactNode } from 'react';
import { Badge, type Tone } from '../../kit/notice.tsx';

const STATES = {
  approved: ['Approved', 'good'],
  disapproved: ['Disapproved', 'warning'],
  disqualified: ['Disqualified', 'danger'],
  withdrawn: ['Withdrawn', 'neutral'],
  applied: ['Applied', 'info'],
  'in-review': ['In review', 'info'],
  waiting: ['Waiting', 'neutral'],
  closed: ['Closed', 'neutral'],
  draft: ['Draft', 'warning'],
  issued: ['Issued', 'danger'],
  dropped: ['Dropped', 'neutral'],
  pending: ['Pending', 'info'],
  'needs-panel': ['Needs a Panel', 'warning'],
  upheld: ['Upheld', 'neutral'],
  modified: ['Modified', 'special'],
  overturned: ['Overturned', 'good'],
  current: ['Current', 'good'],
  due: ['Due soon', 'warning'],
  'due-soon': ['Due soon', 'warning'],
  overdue: ['Overdue', 'danger'],
  'not-required': ['Not required', 'neutral'],
  'to-do': ['To do', 'info'],
  satisfactory: ['Satisfactory', 'good'],
  deficient: ['Deficient', 'danger'],
  resolved: ['Resolved', 'neutral'],
  referred: ['Needs approval', 'warning'],
  returned: ['Returned', 'neutral'],
  lapsed: ['Lapsed', 'neutral'],
  answered: ['Answered', 'info'],
  add: ['New', 'good'],
  change: ['Changed', 'info'],
  none: ['No change', 'neutral'],
  fault: ['Bad row', 'danger'],
} as const satisfies Record<string, readonly [string, Tone]>;

export type State = keyof typeof STATES;

export function stateName(state: State): string {
  return STATES[state][0];
}

/** Also a grid's cell renderer, which is why its one property is called `value`. */
export function StateBadge({ value }: { readonly value?: State | null }): ReactNode {
  return value && <Badge tone={STATES[value][1]}>{STATES[value][0]}</Badge>;
}
