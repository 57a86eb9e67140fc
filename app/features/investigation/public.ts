// What other features may use of Investigate: the files that are open in it.
import type { RulebookName } from '../../../engine/rulebooks.ts';
import type { FilesSpec } from '../../replay/projection-store/source-spec.ts';
import { Refusal } from '../../runtime/refusal.ts';
import type { Operator } from '../../runtime/roles.ts';
import type { HostContext } from '../../venue/feature.ts';
import { openedFileSets } from './host/investigations.ts';

/** Enough to recognise the same files when they are opened again. */
export interface FilesIdentity {
  readonly files: readonly { readonly name: string; readonly size: number }[];
  readonly rulebook: RulebookName;
}

/** Files as they are open in Investigate: played together, so that a command has the same number here as there. */
export interface OpenedSet {
  readonly id: string;
  readonly title: string;
  readonly identity: FilesIdentity;
  readonly source: FilesSpec;
}

export function openedSets(context: HostContext, owner?: Operator): OpenedSet[] {
  return openedFileSets(context, owner).map(({ id, title, paths, files, hints, rulebook }) => ({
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
