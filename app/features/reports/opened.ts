import type { RulebookName } from '../../../engine/rulebooks.ts';
import type { FileSource } from '../../replay/projection-store/sources.ts';
import { Refusal } from '../../runtime/refusal.ts';
import type { HostContext } from '../../venue/feature.ts';
import { openedFileSets } from '../investigation/host/investigations.ts';

/** What tells, on another day, whether the files that are open are these. */
export interface FilesIdentity {
  readonly files: readonly { readonly name: string; readonly size: number }[];
  readonly rulebook: RulebookName;
}

/** Files as they are open in Investigate: one session, so that a command has the same number here as there. */
export interface OpenedSet {
  readonly id: string;
  readonly title: string;
  readonly identity: FilesIdentity;
  readonly source: FileSource;
}

export function openedSets(context: HostContext): OpenedSet[] {
  return openedFileSets(context).map(({ id, title, paths, files, hints, rulebook }) => ({
    id,
    title,
    identity: { files: files.map(({ name, size }) => ({ name, size })), rulebook },
    source: { paths, rulebook, hints },
  }));
}

export function openedSet(context: HostContext, id: string): OpenedSet {
  const opened = openedSets(context).find((each) => each.id === id);
  if (!opened) throw new Refusal('Those files are no longer open. Open them in Investigate again.');
  return opened;
}
