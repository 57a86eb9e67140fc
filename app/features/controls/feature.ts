import { z } from 'zod';
import { action, query } from '../../runtime/methods.ts';
import { millisOf } from '../../runtime/time/instant.ts';
import { requiredLine } from '../../runtime/typed-text.ts';
import type { Feature, HostContext } from '../../venue/feature.ts';
import type { Transaction } from '../../venue/venue.ts';
import { CONTROL_ROLES } from './common/vocabulary.ts';
import { controlChangesSchema, controlsOf } from './controls.ts';
import { daysAhead, overviewOf } from './overview.ts';
import { symbolMethods } from './symbols/methods.ts';

/** How late a close or a stale quote is acted on in a market where no command arrives. A command is never late. */
const CHECK_MS = 200;

const withReason = z.object({ reason: requiredLine('the reason') });

/** Trading hours, stale quotes, membership and the symbol list. Each is off until someone turns it on. */
export function controlsFeature(context: HostContext) {
  const { venue, clock, changes } = context;
  const controls = controlsOf(context);
  const { hours, staleness, symbolLists } = controls;
  const stopping = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  let hadQuotes = false;

  function catchUp(transaction: Transaction): void {
    hours.catchUp(transaction);
    symbolLists.catchUp();
  }

  function check(): void {
    const nowMs = Math.max(millisOf(clock()), venue.timeMs);
    // The venue reports a commit that fails, and the work stays due.
    if (hours.isDue(nowMs) || symbolLists.isDue) venue.transact(catchUp).catch(() => undefined);
    staleness.checkAges(nowMs);
    staleness.warn();
    if (hadQuotes !== staleness.hasQuotes) changes.announce('controls');
    hadQuotes = staleness.hasQuotes;
  }

  return {
    methods: {
      overview: query(z.void(), () => overviewOf(context, controls)),
      daysAhead: query(z.void(), () => daysAhead(venue.day.day, hours)),
      change: action(CONTROL_ROLES, controlChangesSchema, (wanted, { username }) =>
        venue.transact((transaction) => controls.change(transaction, wanted, username)),
      ),
      open: action(['desk'], withReason, ({ reason }, { username }) =>
        venue.transact((transaction) => hours.open(transaction, username, reason)),
      ),
      close: action(
        ['desk'],
        withReason.extend({ until: z.enum(['opened', 'next-open']).default('opened') }),
        (closing, { username }) =>
          venue.transact((transaction) => hours.close(transaction, { ...closing, actor: username })),
      ),
      returnToSchedule: action(['desk'], withReason, ({ reason }, { username }) =>
        venue.transact((transaction) => hours.release(transaction, username, reason)),
      ),
      ...symbolMethods(context, symbolLists, stopping.signal),
    },
    async start(): Promise<void> {
      await venue.transact(catchUp);
      timer = setInterval(check, CHECK_MS).unref();
    },
    stop(): void {
      clearInterval(timer);
      stopping.abort();
    },
  } satisfies Feature;
}
