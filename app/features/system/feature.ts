import { z } from 'zod';
import { RULEBOOK_NAMES } from '../../../engine/rulebooks.ts';
import type { Banner } from '../../runtime/banners.ts';
import { action, unguarded } from '../../runtime/methods.ts';
import { messageOf, Refusal } from '../../runtime/refusal.ts';
import type { Hold, Operator } from '../../runtime/roles.ts';
import { easternDay, millisOf } from '../../runtime/time/instant.ts';
import { VERSION } from '../../runtime/version.ts';
import type { TradingDay } from '../../store/journal.ts';
import type { Feature, HostContext, Mode } from '../../venue/feature.ts';
import { setRulebook } from './public.ts';

export interface Status {
  readonly version: string;
  readonly mode: Mode;
  readonly dataDir: string;
  readonly day: TradingDay;
  /** The console's time, which need not be that of the machine that shows it. */
  readonly nowMs: number;
  readonly isFirstStart: boolean;
  readonly operator: Operator | null;
  readonly hold: Hold | null;
  readonly banners: readonly Banner[];
}

/** All that someone on the network learns before signing in. It is the same on every console. */
const WITHHELD = { mode: 'live', isFirstStart: false, operator: null, banners: [] } as const;

export type WithheldStatus = typeof WITHHELD;

const MIDNIGHT_CHECK_MS = 1_000;

/** The state of the console as a whole: its folder, its day, its rulebook and its health. */
export function systemFeature(context: HostContext) {
  const { venue, banners, changes } = context;
  let midnightCheck: NodeJS.Timeout | undefined;
  let dayId = venue.day.id;

  venue.onFailure((error) => banners.raise({ key: 'store', tone: 'danger', text: messageOf(error) }));
  venue.onCommit((entries) => {
    if (entries.length > 0) banners.clear('store');
    if (venue.day.id !== dayId) changes.announce('system');
    dayId = venue.day.id;
  });
  if (venue.divergesAt !== undefined) {
    banners.raise({
      key: 'recovery',
      tone: 'danger',
      text:
        `This version does not reproduce the recorded events of ${venue.day.day} from command ${venue.divergesAt}. ` +
        'The journal is intact, but the restored book may differ: audit the day under Investigate.',
    });
  }

  return {
    methods: {
      status: unguarded(z.void(), (_, operator, { address, hold }): Status | WithheldStatus =>
        address && !operator && context.mode === 'live'
          ? WITHHELD
          : {
              version: VERSION,
              mode: context.mode,
              dataDir: context.dataDir,
              day: venue.day,
              nowMs: millisOf(context.clock()),
              isFirstStart: context.operators.isEmpty(),
              operator: operator ?? null,
              hold: hold ?? null,
              banners: banners.list(),
            },
      ),
      setRulebook: action(
        ['desk', 'administrator'],
        z.object({ rulebook: z.enum(RULEBOOK_NAMES) }),
        ({ rulebook }, caller) =>
          venue.transact((transaction) => {
            if (rulebook === venue.day.rulebook) throw new Refusal(`The venue already runs under ${rulebook}.`);
            setRulebook(context, transaction, rulebook, caller.username);
          }),
      ),
    },
    start(): void {
      // Any transaction after midnight starts the new trading day. This one does so when nothing else arrives.
      midnightCheck = setInterval(() => {
        if (easternDay(context.clock()) > venue.day.day) venue.transact(() => undefined).catch(() => undefined);
      }, MIDNIGHT_CHECK_MS).unref();
    },
    stop: (): void => clearInterval(midnightCheck),
  } satisfies Feature;
}
