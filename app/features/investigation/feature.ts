import { z } from 'zod';
import { RULEBOOK_NAMES } from '../../../engine/rulebooks.ts';
import { query } from '../../runtime/methods.ts';
import type { Operator } from '../../runtime/roles.ts';
import type { Feature, HostContext } from '../../venue/feature.ts';
import { Cases } from './cases/cases.ts';
import { LiveTimeline } from './cases/live.ts';
import { openingMethods } from './cases/opening.ts';
import type { RemoteTimeline } from './cases/remote.ts';
import { incidentMethods } from './incidents/methods.ts';
import { targetSchema } from './timeline/target.ts';

const name = z.string().max(300);
const seq = z.int().min(0);
const inCase = z.object({ id: z.string().max(100) });
const filtered = inCase.extend({ symbol: name.optional(), member: name.optional() });
const page = inCase.extend({ offset: z.int().min(0), limit: z.int().min(1).max(1_000) });
const question = { seq, order: name.optional(), member: name.optional(), symbol: name.optional() };

const COMPARING = 'Comparing';

/** Replays of files and journal days, and the incidents kept about them. None of it touches the live book. */
export function investigationFeature(context: HostContext) {
  const cases = Cases.of(context);
  const live = new LiveTimeline(context);
  const timeline = (caller: Operator, id: string): RemoteTimeline => cases.get(caller, id).opened.timeline;

  return {
    methods: {
      ...openingMethods(context, cases),
      ...incidentMethods(context, cases),
      current: query(z.void(), (_, caller) => cases.current(caller)?.view() ?? null),
      close: query(z.void(), (_, caller) => cases.close(caller)),
      cancelTask: query(inCase, ({ id }, caller) => cases.get(caller, id).cancelTasks()),
      seek: query(filtered.extend({ target: targetSchema }), ({ id, ...input }, caller) =>
        timeline(caller, id).ask('seek', input),
      ),
      messages: query(filtered.extend({ seq }), ({ id, ...input }, caller) =>
        timeline(caller, id).ask('messages', input),
      ),
      chart: query(inCase.extend({ symbol: name, firstSeq: seq, lastSeq: seq }), ({ id, ...input }, caller) =>
        timeline(caller, id).ask('chart', input),
      ),
      findings: query(page, ({ id, ...input }, caller) => timeline(caller, id).ask('findings', input)),
      gaps: query(page, ({ id, ...input }, caller) => timeline(caller, id).ask('gaps', input)),
      why: query(inCase.extend(question), ({ id, ...input }, caller) => timeline(caller, id).ask('why', input)),
      liveWhy: query(z.object({ dayId: z.int(), ...question }), ({ dayId, ...input }) => live.why(dayId, input)),
      whatIf: query(inCase.extend({ against: z.enum(RULEBOOK_NAMES) }), ({ id, against }, caller) => {
        const current = cases.get(caller, id);
        current.cancelTasks(COMPARING);
        return current.run(COMPARING, 'whatIf', { subject: current.opened.subject, against });
      }),
    },
    start(): void {
      context.venue.onCommit(() => live.follow());
      live.follow();
    },
    stop: (): Promise<unknown> => Promise.all([cases.stop(), live.stop()]),
  } satisfies Feature;
}
