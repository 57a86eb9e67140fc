import { z } from 'zod';
import { RULEBOOK_NAMES } from '../../../engine/rulebooks.ts';
import { query } from '../../runtime/methods.ts';
import type { Operator } from '../../runtime/roles.ts';
import type { Feature, HostContext } from '../../venue/feature.ts';
import { incidentMethods } from './host/incident-methods.ts';
import { Investigations } from './host/investigations.ts';
import { LiveTimeline } from './host/live.ts';
import { openingMethods } from './host/opening.ts';
import type { RemoteTimeline } from './host/remote.ts';
import { targetSchema } from './timeline/target.ts';

const name = z.string().max(300);
const seq = z.int().min(0);
const inInvestigation = z.object({ id: z.string().max(100) });
const filtered = inInvestigation.extend({ symbol: name.optional(), member: name.optional() });
const page = inInvestigation.extend({ offset: z.int().min(0), limit: z.int().min(1).max(1_000) });
const range = inInvestigation.extend({ symbol: name, firstSeq: seq, lastSeq: seq, member: name.optional() });
const question = { seq, order: name.optional(), member: name.optional(), symbol: name.optional() };

const COMPARING = 'Comparing';

/** Replays of files and journal days, and the incidents kept about them. None of it touches the live book. */
export function investigationFeature(context: HostContext) {
  const investigations = Investigations.of(context);
  const live = new LiveTimeline(context);
  const timeline = (caller: Operator, id: string): RemoteTimeline => investigations.get(caller, id).timeline;

  return {
    methods: {
      ...openingMethods(context, investigations),
      ...incidentMethods(context, investigations),
      current: query(z.void(), (_, caller) => investigations.current(caller)?.view() ?? null),
      close: query(z.void(), (_, caller) => investigations.close(caller)),
      cancelTask: query(inInvestigation, ({ id }, caller) => investigations.get(caller, id).cancelTasks()),
      seek: query(
        filtered.extend({ target: targetSchema, withRivals: z.boolean().optional() }),
        ({ id, ...input }, caller) => timeline(caller, id).ask('seek', input),
      ),
      messages: query(filtered.extend({ seq }), ({ id, ...input }, caller) =>
        timeline(caller, id).ask('messages', input),
      ),
      chart: query(range, ({ id, ...input }, caller) => timeline(caller, id).ask('chart', input)),
      depth: query(range, ({ id, ...input }, caller) => timeline(caller, id).ask('depth', input)),
      raw: query(inInvestigation.extend({ seq }), ({ id, ...input }, caller) => timeline(caller, id).ask('raw', input)),
      activity: query(inInvestigation.extend({ member: name }), ({ id, ...input }, caller) =>
        timeline(caller, id).ask('activity', input),
      ),
      unchecked: query(page, ({ id, ...input }, caller) => timeline(caller, id).ask('unchecked', input)),
      findings: query(page, ({ id, ...input }, caller) => timeline(caller, id).ask('findings', input)),
      gaps: query(page, ({ id, ...input }, caller) => timeline(caller, id).ask('gaps', input)),
      why: query(inInvestigation.extend(question), ({ id, ...input }, caller) =>
        timeline(caller, id).ask('why', input),
      ),
      liveWhy: query(z.object({ dayId: z.int(), ...question }), ({ dayId, ...input }) => live.why(dayId, input)),
      whatIf: query(inInvestigation.extend({ against: z.enum(RULEBOOK_NAMES) }), ({ id, against }, caller) => {
        const current = investigations.get(caller, id);
        current.cancelTasks(COMPARING);
        return current.run(COMPARING, 'compare', { spec: current.opened.spec, against });
      }),
    },
    start(): void {
      context.venue.onCommit(() => live.follow());
      live.follow();
    },
    stop: (): Promise<unknown> => Promise.all([investigations.stop(), live.stop()]),
  } satisfies Feature;
}
