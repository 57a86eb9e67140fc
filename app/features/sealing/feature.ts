import { z } from 'zod';
import { action, query } from '../../runtime/methods.ts';
import { messageOf, Refusal } from '../../runtime/refusal.ts';
import { explainStoreError } from '../../runtime/store-error.ts';
import type { TradingDay } from '../../store/journal.ts';
import { SealedDays } from '../../store/sealed-days.ts';
import { Setting } from '../../store/settings.ts';
import type { Feature, HostContext } from '../../venue/feature.ts';
import { endedDays, unsealedDays } from './days.ts';
import { rewriteIfDue, shrinksAsItGoes } from './removal.ts';
import { Sealer } from './sealer.ts';

const ROLES = ['administrator'] as const;
const RETRY_MS = 3_600_000;

const dayIds = z.array(z.int()).min(1).max(10_000);

/** Takes ended days out of the database into Parquet files. Nothing is sealed until an administrator asks. */
export function sealingFeature(context: HostContext) {
  const { db, venue, journal, audit, banners } = context;
  const automatic = new Setting(db, 'sealing.automatic', z.boolean(), false);
  const sealed = new SealedDays(db);
  const sealer = new Sealer(context);
  const hasSealedDays = (): boolean => db.prepare('SELECT 1 FROM sealed_days').get() !== undefined;
  let retry: NodeJS.Timeout | undefined;

  function catchUp(): void {
    clearTimeout(retry);
    const due = automatic.get() ? unsealedDays(context) : [];
    const done = due.length > 0 || hasSealedDays() ? sealer.seal(due, 'system') : Promise.resolve();
    done.then(
      () => banners.clear('sealing'),
      (error: unknown) => {
        if (sealer.isStopped) return;
        banners.raise({ key: 'sealing', tone: 'warning', text: messageOf(error) });
        retry = setTimeout(catchUp, RETRY_MS).unref();
      },
    );
  }

  function endedDay(id: number): TradingDay {
    const day = journal.day(id);
    if (!day) throw new Refusal('There is no such trading day. Choose one from the list.');
    if (!day.ended) throw new Refusal(`${day.day} has not ended, so it cannot be sealed yet.`);
    return day;
  }

  return {
    methods: {
      status: query(z.void(), () => ({
        isAutomatic: automatic.get(),
        activity: sealer.activity,
        shrinksAtStop: !shrinksAsItGoes(db),
      })),
      days: query(z.void(), () => endedDays(context)),

      setAutomatic: action(ROLES, z.object({ isAutomatic: z.boolean() }), async ({ isAutomatic }, { username }) => {
        await venue.transact(() => {
          automatic.set(isAutomatic);
          audit.record({ actor: username, action: 'sealing.changed', subject: 'folder', detail: { isAutomatic } });
        });
        catchUp();
      }),

      /** These days, or else every ended day. It resolves once their rows have left the database. */
      seal: action(ROLES, z.object({ dayIds: dayIds.optional() }), async (input, { username }) => {
        const wanted = new Set(input.dayIds?.map((id) => endedDay(id).id));
        const days = unsealedDays(context).filter(({ id }) => wanted.size === 0 || wanted.has(id));
        const count = await sealer.seal(days, username);
        if (wanted.size === 0) banners.clear('sealing');
        return { days: count };
      }),

      move: action(ROLES, z.object({ dayIds, place: z.string().min(1).max(1_000).nullable() }), (input, caller) => {
        const days = [...new Set(input.dayIds)].map(endedDay);
        const unsealed = days.find(({ id }) => !sealed.has(id));
        if (unsealed) throw new Refusal(`${unsealed.day} is still in the database. Seal it first.`);
        return sealer.move(days, input.place, caller.username);
      }),
    },

    start(): void {
      let dayId = venue.day.id;
      venue.onCommit(() => {
        if (venue.day.id === dayId || sealer.isStopped) return;
        dayId = venue.day.id;
        context.changes.announce('sealing');
        catchUp();
      });
      catchUp();
    },

    async stop(): Promise<void> {
      await sealer.stop();
      clearTimeout(retry);
      try {
        if (hasSealedDays()) rewriteIfDue(db);
      } catch (error) {
        // With no room for the copy, the database stays as it is, and the next stop tries again.
        if (!(explainStoreError(error, db.name) instanceof Refusal)) throw error;
      }
    },
  } satisfies Feature;
}
