import { navigate } from '../../kit/route.ts';
import { select } from '../../kit/selection.ts';

export const FILE_TABS = [
  'applications',
  'decisions',
  'disqualification',
  'oversight',
  'alerts',
  'principal',
  'documents',
  'history',
  'profile',
] as const;
export type FileTab = (typeof FILE_TABS)[number];

export function openFile(member: string, tab?: FileTab): void {
  select({ member });
  navigate('members', { member, tab });
}
