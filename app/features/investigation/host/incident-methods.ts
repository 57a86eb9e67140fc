import { rm } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { isExport } from '../../../formats/parquet/is-export.ts';
import { action, query } from '../../../runtime/methods.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import { type Operator, WORKING_ROLES } from '../../../runtime/roles.ts';
import { formatTime } from '../../../runtime/time/instant.ts';
import { requiredLine, requiredPassage } from '../../../runtime/typed-text.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { Evidence } from '../incidents/evidence.ts';
import { Incidents } from '../incidents/incidents.ts';
import { spotSchema } from '../incidents/manifest.ts';
import { INCIDENT_STATES } from '../incidents/vocabulary.ts';
import type { Investigation, Plan } from './investigation.ts';
import type { Investigations } from './investigations.ts';
import { journalPlan } from './opening.ts';

const noteText = requiredPassage('the note', 20_000);
const title = requiredLine('the title');
const ofIncident = z.object({ incident: z.int() });

export function incidentMethods(context: HostContext, investigations: Investigations) {
  const { venue, files, dataDir, db, clock, operators } = context;
  const incidents = new Incidents(context);
  const isAbout = (evidence: Evidence, open: Investigation | undefined): boolean =>
    // Through JSON, as the stored one has been, which drops the hints that are unset.
    open?.evidence !== undefined && isDeepStrictEqual(evidence, JSON.parse(JSON.stringify(open.evidence)));

  async function inScratch<Result>(work: (scratch: string) => Promise<Result>): Promise<Result> {
    const scratch = files.scratchFolder();
    return work(scratch).finally(() => rm(scratch, { recursive: true, force: true }).catch(() => undefined));
  }

  async function evidenceOf(open: Investigation): Promise<Evidence> {
    const { spec, summary } = open.opened;
    if (spec.kind === 'files' && !open.evidence) {
      if (spec.paths.some(isExport)) {
        throw new Refusal(
          'An incident keeps original records, and this is an export. Open its files or its day instead.',
        );
      }
      const inputs = await inScratch((scratch) =>
        open.run('Keeping the files', 'keepInputs', { dataDir, scratch, files: summary.files }),
      );
      open.evidence = { kind: 'files', title: open.title, inputs, hints: spec.hints, rulebook: spec.rulebook };
    }
    return open.evidence as Evidence;
  }

  /** The investigation that shows an incident's evidence, opened if it is not the operator's already. */
  function investigationOf(caller: Operator, evidence: Evidence): Investigation {
    const current = investigations.current(caller);
    if (current?.summary && isAbout(evidence, current)) return current;
    const prepare = async (opening: Investigation): Promise<Plan> => {
      if (evidence.kind === 'journal') return journalPlan(context, evidence.dayId, evidence.title);
      const { inputs, hints, rulebook } = evidence;
      const paths = await opening.run('Checking the files', 'checkInputs', { dataDir, inputs });
      return { spec: { kind: 'files', paths, hints, rulebook }, evidence };
    };
    return investigations.get(caller, investigations.open(caller, evidence.title, prepare));
  }

  return {
    incidents: query(z.void(), (_, caller) =>
      incidents.list().map(({ evidence, ...row }) => ({
        ...row,
        about: evidence.title,
        isOnShow: isAbout(evidence, investigations.current(caller)),
      })),
    ),
    incident: query(ofIncident, ({ incident }) => incidents.get(incident)),
    owners: query(z.void(), () =>
      operators
        .list()
        .filter(({ enabled }) => enabled)
        .map(({ username, name }) => ({ username, name })),
    ),
    openIncident: query(ofIncident, async ({ incident }, caller) => {
      const open = investigationOf(caller, incidents.get(incident).evidence);
      if (open.summary) await open.catchUp();
      return open.id;
    }),
    /** Adds to an incident about the open investigation, or opens one under `title`. Returns the incident's id. */
    bookmark: action(
      WORKING_ROLES,
      z.object({
        id: z.string().max(100),
        incident: z.union([z.int(), z.object({ title })]),
        label: requiredLine('the label'),
        note: noteText.optional(),
        spot: spotSchema,
      }),
      async ({ id, incident, label, note, spot }, caller) => {
        const open = investigations.get(caller, id);
        if (spot.seq > open.opened.summary.steps) throw new Refusal('That moment is past the end of the records.');
        if (typeof incident === 'number' && !isAbout(incidents.get(incident).evidence, open)) {
          throw new Refusal(`Incident ${incident} is about other records. Open it first, or start a new incident.`);
        }
        const evidence = await evidenceOf(open);
        return venue.transact(() => {
          const incidentId = typeof incident === 'number' ? incident : incidents.open(caller, incident.title, evidence);
          incidents.addBookmark(caller, incidentId, label, spot);
          if (note) incidents.addNote(caller, incidentId, note);
          return incidentId;
        });
      },
    ),
    removeBookmark: action(WORKING_ROLES, ofIncident.extend({ bookmark: z.int() }), ({ incident, bookmark }, caller) =>
      venue.transact(() => incidents.removeBookmark(caller, incident, bookmark)),
    ),
    updateIncident: action(
      WORKING_ROLES,
      ofIncident.extend({ title, owner: z.string().max(100), state: z.enum(INCIDENT_STATES) }),
      ({ incident, ...details }, caller) => venue.transact(() => incidents.update(caller, incident, details)),
    ),
    addNote: action(WORKING_ROLES, ofIncident.extend({ text: noteText }), (input, caller) =>
      venue.transact(() => incidents.addNote(caller, input.incident, input.text)),
    ),
    exportIncident: action(WORKING_ROLES, ofIncident, async ({ incident: id }, caller) => {
      const { evidence, ...incident } = incidents.get(id);
      const open = investigations.current(caller) ?? investigationOf(caller, evidence);
      const job = {
        incident,
        evidence,
        exportedAt: formatTime(clock()),
        exportedBy: caller.username,
        dataDir,
        database: db.name,
      };
      let fingerprint = {};
      const file = await files.create(`incident-${id}.zip`, async (target) => {
        fingerprint = await inScratch((scratch) => open.run('Exporting', 'writeArchive', { ...job, scratch, target }));
      });
      await venue.transact(() => incidents.record(caller, id, 'exported', fingerprint));
      return file;
    }),
  };
}
