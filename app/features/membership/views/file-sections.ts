import type { HostContext } from '../../../venue/feature.ts';
import type { Task } from './tasks.ts';

export interface ArchiveText {
  /** Its path in the archive. */
  readonly name: string;
  readonly text: string;
}

/** What another feature keeps about members. That feature depends on this one, so it adds itself. */
export interface FileSection {
  tasks(): Task[];
  archive(mpid: string): Promise<ArchiveText[]>;
}

const ofHost = new WeakMap<HostContext['venue'], FileSection[]>();

export function fileSectionsOf({ venue }: Pick<HostContext, 'venue'>): readonly FileSection[] {
  return ofHost.get(venue) ?? [];
}

export function addFileSection(context: HostContext, section: FileSection): void {
  ofHost.set(context.venue, [...fileSectionsOf(context), section]);
}
