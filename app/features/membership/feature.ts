import { z } from 'zod';
import type { Feature, HostContext } from '../../venue/feature.ts';
import { Clerk } from './clerk.ts';
import { sweepChunks } from './documents/chunks.ts';
import { mpid, profile } from './inputs.ts';
import { addMember, removeMember, updateMember } from './members.ts';
import { appealMethods, calendarMethods } from './methods/appeals.ts';
import { Definer } from './methods/define.ts';
import { applicationMethods, oversightMethods } from './methods/review.ts';
import { transferMethods } from './methods/transfers.ts';
import { obligations } from './representations.ts';
import { MAY } from './terms.ts';
import { tasks } from './views/attention.ts';
import { memberFile } from './views/file.ts';
import { listMembers } from './views/members.ts';

/** Retail Member Organizations, from application to the RPI Panel: BYX Rule 11.24(b) to (d), EDGX 11.21(b) to (d). */
export function membershipFeature(context: HostContext) {
  const clerk = new Clerk(context);
  const define = new Definer(clerk);
  const stopping = new AbortController();

  return {
    methods: {
      members: define.reading(z.void(), listMembers),
      file: define.reading(z.object({ mpid }), (view, input) => memberFile(view, input.mpid)),
      tasks: define.reading(z.void(), tasks),
      representations: define.reading(z.void(), (view) => obligations(view)),
      addMember: define.step(MAY.keepMembers, profile, addMember),
      updateMember: define.step(MAY.keepMembers, profile, updateMember),
      removeMember: define.step(MAY.keepMembers, z.object({ mpid }), removeMember),
      ...applicationMethods(define),
      ...oversightMethods(define),
      ...appealMethods(define),
      ...calendarMethods(define),
      ...transferMethods(context, clerk, stopping.signal),
    },
    async seedDemo(): Promise<void> {
      const { seedCaseload } = await import('./demo/caseload.ts');
      await seedCaseload(context);
    },
    start: (): Promise<void> => sweepChunks(context.db, context.venue),
    stop: (): void => stopping.abort(),
  } satisfies Feature;
}
