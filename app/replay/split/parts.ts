import type { Selection } from './layout-reader.ts';
import { foldPart, type Part } from './part.ts';
import type { SymbolIndex } from './symbol-index.ts';

/** Gives every group's checkpoint, as `foldPart` does. */
export function foldParts(
  index: SymbolIndex,
  work: Omit<Part, 'layout' | 'selection'>,
): Promise<unknown[] | undefined> {
  return foldPart({ ...work, layout: index.layout, selection: index.parts(1)[0] as Selection });
}
