import { writeFile } from 'node:fs/promises';
import { z } from 'zod';
import { DEFAULT_RULEBOOK, RULEBOOK_NAMES } from '../../../../engine/rulebooks.ts';
import { hintsSchema } from '../../../formats/hints-schema.ts';
import { commandLine } from '../../../formats/session/write.ts';
import { fileHandleSchema } from '../../../runtime/files.ts';
import { query } from '../../../runtime/methods.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import type { TradingDay } from '../../../store/journal.ts';
import type { HostContext } from '../../../venue/feature.ts';
import { isArchive } from '../incidents/archive-reader.ts';
import { readExamples } from './examples.ts';
import type { Investigation, Plan } from './investigation.ts';
import type { Investigations } from './investigations.ts';

const MAX_FILES = 100;

export function dayTitle({ day, venue }: TradingDay): string {
  return `${venue} journal of ${day}`;
}

export function journalPlan({ db }: HostContext, dayId: number, title: string): Plan {
  return { spec: { kind: 'journal', database: db.name, dayId }, evidence: { kind: 'journal', title, dayId } };
}

/** Opening changes no record, so every operator may. Each method returns the new investigation's id. */
export function openingMethods(context: HostContext, investigations: Investigations) {
  const { files, journal, venue } = context;

  async function unpack(opening: Investigation, path: string): Promise<Plan> {
    const { spec, archived } = await opening.run('Unpacking', 'readArchive', {
      path,
      folder: files.scratchFolder(),
    });
    return { spec, archived, title: `Archive: ${archived.incident.title}`, start: archived.incident.bookmarks[0] };
  }

  return {
    openFiles: query(
      z.object({
        files: z.array(fileHandleSchema).min(1).max(MAX_FILES, `Open at most ${MAX_FILES} files together.`),
        hints: hintsSchema.default({}),
        rulebook: z.enum(RULEBOOK_NAMES).default(DEFAULT_RULEBOOK),
      }),
      ({ files: chosen, hints, rulebook }, caller) => {
        const paths = chosen.map((file) => files.pathOf(file));
        const prepare = async (opening: Investigation): Promise<Plan> => {
          const archive = paths.find(isArchive);
          if (archive === undefined) return { spec: { kind: 'files', paths, hints, rulebook } };
          if (paths.length > 1) throw new Refusal('An incident archive holds all of its inputs. Open it by itself.');
          return unpack(opening, archive);
        };
        return investigations.open(caller, chosen.map(({ name }) => name).join(' + '), prepare, chosen);
      },
    ),
    openDay: query(z.object({ dayId: z.int() }), async ({ dayId }, caller) => {
      const day = journal.day(dayId);
      if (!day) throw new Refusal('This console has no such day in its journal.');
      const current = investigations.current(caller);
      if (!current?.summary || current.view().dayId !== dayId) {
        return investigations.open(caller, dayTitle(day), () => journalPlan(context, dayId, dayTitle(day)));
      }
      await current.catchUp();
      context.changes.announce('investigation');
      return current.id;
    }),
    openExample: query(z.object({ name: z.string().max(200) }), async ({ name }, caller) => {
      const example = readExamples().find((each) => each.name === name);
      if (!example) throw new Refusal(`There is no example "${name}".`);
      const { commands, rulebook } = example;
      const file = await files.create(`${name}.jsonl`, (path) =>
        writeFile(path, `${commands.map(commandLine).join('\n')}\n`),
      );
      const spec = { kind: 'files', paths: [files.pathOf(file)], hints: {}, rulebook } as const;
      return investigations.open(caller, name, () => ({ spec, start: { seq: commands.length } }), [file]);
    }),
    /** Opens for this operator the files of an investigation that may be another's. */
    join: query(z.object({ id: z.string().max(100) }), ({ id }, caller) => {
      if (investigations.current(caller)?.id === id) return id;
      const { title, plan, chosen } = investigations.all().find((each) => each.id === id) ?? {};
      if (!plan || title === undefined) throw new Refusal('Those files are no longer open. Open them again.');
      return investigations.open(caller, title, () => plan, chosen);
    }),
    examples: query(z.void(), () => readExamples().map(({ name, rulebook }) => ({ name, rulebook }))),
    days: query(z.void(), () =>
      journal
        .days()
        .reverse()
        .map((day) => ({ ...day, commands: journal.lastSeq(day.id), isRunning: day.id === venue.day.id })),
    ),
  };
}
