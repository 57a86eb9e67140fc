import { z } from 'zod';
import { RULEBOOKS } from '../../../../engine/rulebooks.ts';
import { MAX_DECIMAL_LENGTH } from '../../../protocol/command-fields.ts';
import { canonicalSymbol } from '../../../protocol/symbology.ts';
import { isDay } from '../../../runtime/calendar/days.ts';
import { fileHandleSchema } from '../../../runtime/files.ts';
import { jobsOf } from '../../../runtime/jobs/jobs.ts';
import { action, query } from '../../../runtime/methods.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import type { Day } from '../../../runtime/time/instant.ts';
import { counted } from '../../../runtime/wording.ts';
import type { HostContext } from '../../../venue/feature.ts';
import { CIRCULAR_FORMATS, CONTROL_ROLES, MAX_LIST_BYTES } from '../common/vocabulary.ts';
import type { ListAt } from './jobs.ts';
import { isListable, NO_SYMBOL, pendingLists } from './listings.ts';
import type { SymbolLists } from './symbol-lists.ts';

const jobs = jobsOf<typeof import('./jobs.ts')>(import.meta.url, 'jobs');

const effectiveDay = z.string().refine(isDay, 'Give the effective day as YYYY-MM-DD.').optional();
const source = z.object({ file: fileHandleSchema, encoding: z.string().max(40).optional(), effectiveDay });
const listing = z.object({
  symbol: z
    .string()
    .max(100)
    .transform((typed) => canonicalSymbol(typed))
    .refine(isListable, `That ${NO_SYMBOL}`),
  tick: z.string().max(MAX_DECIMAL_LENGTH),
  roundLot: z.number(),
  eligible: z.boolean(),
});

/** The symbol list in and out. An effective day that is left out is today. `signal` ends the jobs. */
export function symbolMethods({ db, venue, files }: HostContext, lists: SymbolLists, signal: AbortSignal) {
  function listOn(day: Day = venue.day.day): ListAt {
    if (day < venue.day.day) throw new Refusal(`${day} has passed. Choose ${venue.day.day} or a later day.`);
    return { databasePath: db.name, venue: venue.day.venue, day };
  }

  function plan({ file, encoding }: z.output<typeof source>, at: ListAt) {
    if (file.size > MAX_LIST_BYTES) throw new Refusal(`${file.name} passes the limit of 10 MB for a symbol list.`);
    return jobs.run('plan', { ...at, path: files.pathOf(file), encoding }, { signal, lane: 'short' });
  }

  return {
    symbols: query(z.object({ search: z.string().max(100).default('') }), ({ search }) =>
      jobs.run('find', { ...listOn(), search: canonicalSymbol(search) }, { signal, lane: 'short' }),
    ),
    pendingLists: query(z.void(), () => pendingLists(db, venue.day.venue)),
    previewSymbols: query(source, async (input) => (await plan(input, listOn(input.effectiveDay))).preview),
    importSymbols: action(CONTROL_ROLES, source.extend({ fingerprint: z.string().max(64) }), async (input, caller) => {
      const at = listOn(input.effectiveDay);
      const { preview, commands } = await plan(input, at);
      const { fault, add, change, none } = preview.counts;
      if (fault > 0) throw new Refusal(`${input.file.name} has ${counted(fault, 'bad row')}. Nothing was imported.`);
      if (preview.fingerprint !== input.fingerprint) {
        throw new Refusal(`${input.file.name} has changed since its preview. Nothing was imported. Choose it again.`);
      }
      const list = { effectiveDay: at.day, file: input.file.name, importedBy: caller.username, commands };
      await venue.transact(() => {
        if (at.venue !== venue.day.venue) throw new Refusal('The venue has changed. Nothing was imported.');
        lists.add(
          { ...list, symbols: add + change + none },
          { added: add, changed: change, sha256: input.fingerprint },
        );
      });
      // In a commit of its own, since storing a long list and reading it back each hold matching.
      await venue.transact(() => lists.catchUp());
      return { added: add, changed: change };
    }),
    listSymbol: action(CONTROL_ROLES, listing, (input, { username }) =>
      venue.transact((transaction) => lists.listNow(transaction, input, username)),
    ),
    withdrawList: action(CONTROL_ROLES, z.object({ id: z.int() }), ({ id }, { username }) =>
      venue.transact(() => lists.withdraw(id, username)),
    ),
    circular: query(z.object({ format: z.enum(CIRCULAR_FORMATS), effectiveDay }), ({ format, ...input }) => {
      const at = listOn(input.effectiveDay);
      const circular = {
        format,
        rulebook: RULEBOOKS[venue.day.rulebook],
        issuedOn: venue.day.day,
        effectiveDay: at.day,
      };
      return files.create(`${at.venue}-eligible-securities-${at.day}.${format}`, (target) =>
        jobs.run('writeCircular', { ...at, circular, target }, { signal }),
      );
    }),
  };
}
