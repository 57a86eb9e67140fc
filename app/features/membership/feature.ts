import { z } from 'zod';
import { query } from '../../runtime/methods.ts';
import type { Feature, HostContext } from '../../venue/feature.ts';
import { sweepChunks } from './documents/chunks.ts';
import { appealMethods, calendarMethods } from './methods/appeals.ts';
import { MethodFactory } from './methods/define.ts';
import { noticeMethods } from './methods/notices.ts';
import { applicationMethods, oversightMethods, principalMethods } from './methods/review.ts';
import { transferMethods } from './methods/transfers.ts';
import { viewingMethods } from './methods/viewing.ts';
import { day, mpid, profile } from './records/inputs.ts';
import type { WriteScope } from './records/store.ts';
import { MAY } from './records/vocabulary.ts';
import { RosterImporter } from './roster/importer.ts';
import { addMember, removeMember, updateMember } from './rules/members.ts';
import { obligations } from './rules/representations.ts';
import { MembershipService } from './service/service.ts';
import { memberFile } from './views/file.ts';
import { fileSectionsOf } from './views/file-sections.ts';
import { listMembers } from './views/members.ts';
import { rosterOn } from './views/roster.ts';
import { tasks } from './views/tasks.ts';
import { waitingFor } from './views/waiting.ts';

/** Retail Member Organizations, from application to the RPI Panel: BYX Rule 11.24(b) to (d), EDGX 11.21(b) to (d). */
export function membershipFeature(context: HostContext) {
  const service = new MembershipService(context);
  const define = new MethodFactory(service);
  const stopping = new AbortController();
  const importer = new RosterImporter(context, service);
  const unlessImporting =
    <Input>(change: (scope: WriteScope, input: Input) => void) =>
    (scope: WriteScope, input: Input): void => {
      importer.assertIdle();
      change(scope, input);
    };

  return {
    methods: {
      members: define.reading(z.void(), listMembers),
      file: define.reading(z.object({ mpid }), (view, input) => memberFile(view, input.mpid)),
      roster: define.reading(z.object({ day }), (view, input) => rosterOn(view, input.day)),
      tasks: define.reading(z.void(), (view) => tasks(view, fileSectionsOf(context))),
      waiting: query(z.void(), (_, caller) => waitingFor(service.view(), caller)),
      representations: define.reading(z.void(), (view) => obligations(view)),
      addMember: define.operation(MAY.keepMembers, profile, unlessImporting(addMember)),
      updateMember: define.operation(MAY.keepMembers, profile, unlessImporting(updateMember)),
      removeMember: define.operation(MAY.keepMembers, z.object({ mpid }), unlessImporting(removeMember)),
      ...applicationMethods(define),
      ...oversightMethods(define),
      ...principalMethods(define),
      ...noticeMethods(context, service, define),
      ...viewingMethods(context, service),
      ...appealMethods(define),
      ...calendarMethods(define),
      ...transferMethods(context, service, importer, stopping.signal),
    },
    async seedDemo(): Promise<void> {
      const { seedCaseload } = await import('./demo/caseload.ts');
      await seedCaseload(context);
    },
    async start(): Promise<void> {
      await sweepChunks(context.db, context.venue);
      await importer.resume();
    },
    stop: (): void => stopping.abort(),
  } satisfies Feature;
}
