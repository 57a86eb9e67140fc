import { z } from 'zod';
import type { FileHandle } from '../../runtime/files.ts';
import { type Methods, query, unguarded } from '../../runtime/methods.ts';
import type { Mode } from '../../venue/feature.ts';

interface Switchboard {
  show(mode: Mode): Promise<void>;
  takeRequestedFiles(): FileHandle[];
}

/** The few calls that concern the window, and not either market. */
export function workspaceMethods(workspace: Switchboard) {
  return {
    show: unguarded(z.object({ mode: z.enum(['live', 'demo']) }), ({ mode }) => workspace.show(mode)),
    takeRequestedFiles: query(z.void(), () => workspace.takeRequestedFiles()),
  } satisfies Methods;
}
