import { z } from 'zod';
import type { FileHandle } from '../../runtime/files.ts';
import { type Methods, query, unguarded } from '../../runtime/methods.ts';
import type { Mode } from '../../venue/feature.ts';

interface Switchboard {
  show(mode: Mode, session: string | undefined): Promise<void>;
  takeRequestedFiles(): FileHandle[];
  editVersion(): number;
}

/** The few calls that concern the window, and not either market. */
export function workspaceMethods(view: Switchboard) {
  return {
    show: unguarded(z.object({ mode: z.enum(['live', 'demo']) }), ({ mode }, _, { session }) =>
      view.show(mode, session),
    ),
    takeRequestedFiles: query(z.void(), () => view.takeRequestedFiles()),
    editVersion: query(z.void(), () => view.editVersion()),
  } satisfies Methods;
}
