import { rm } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { action, query } from '../../../runtime/methods.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import { type Operator, WORKING_ROLES } from '../../../runtime/roles.ts';
import { formatTime } from '../../../runtime/time/instant.ts';
import { requiredLine, requiredPassage } from '../../../runtime/typed-text.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { Case, Plan } from '../cases/case.ts';
import type { Cases } from '../cases/cases.ts';
import { journalPlan } from '../cases/opening.ts';
import type { Evidence } from './evidence.ts';
import { Incidents } from './incidents.ts';
import { spotSchema } from './manifest.ts';
import { INCIDENT_STATES } from './terms.ts';

const noteText = requiredPassage('the note', 20_000);
const title = requiredLine('the title');
const ofIncident = z.object({ incident: z.int() });

export function incidentMethods(context: HostContext, cases: Cases) {
  const { venue, files, dataDir, db, clock, operators } = context;
  const incidents = new Incidents(context);
  const isAbout = (evidence: Evidence, open: Case | undefined): boolean =>
    // Through JSON, as the stored one has been, which drops the hints that are unset.
    open?.evidence !== undefined && isDeepStrictEqual(evidence, JSON.parse(JSON.stringify(open.evidence)));

  async function inScratch<Result>(work: (scratch: string) => Promise<Result>): Promise<Result> {
    const scratch = files.scratchFolder();
    return work(scratch).finally(() => rm(scratch, { recursive: true, force: true }).catch(() => undefined));
  }

  async function evidenceOf(open: Case): Promise<Evidence> {
    const { subject, summary } = open.opened;
    if (subject.kind === 'files' && !open.evidence) {
      const inputs = await inScratch((scratch) =>
        open.run('Keeping the files', 'keepInputs', { dataDir, scratch, files: summary.files }),
      );
      open.evidence = { kind: 'files', title: open.title, inputs, hints: subject.hints, rulebook: subject.rulebook };
    }
    return open.evidence as Evidence;
  }

  /** The case that shows an incident's evidence, opened if it is not the operator's already. */
  function caseOf(caller: Operator, evidence: Evidence): Case {
    const current = cases.current(caller);
    if (current?.summary && isAbout(evidence, current)) return current;
    const prepare = async (opening: Case): Promise<Plan> => {
      if (evidence.kind === 'journal') return journalPlan(context, evidence.dayId, evidence.title);
      const { inputs, hints, rulebook } = evidence;
      const paths = await opening.run('Checking the files', 'checkInputs', { dataDir, inputs });
      return { subject: { kind: 'files', paths, hints, rulebook }, evidence };
    };
    return cases.get(caller, cases.open(caller, evidence.title, prepare));
  }

  return {
    incidents: query(z.void(), (_, caller) =>
      incidents.list().map(({ evidence, ...row }) => ({
        ...row,
        about: evidence.title,
        isOnShow: isAbout(evidence, cases.current(caller)),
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
      const open = caseOf(caller, incidents.get(incident).evidence);
      if (open.summary) await open.catchUp();
      return open.id;
    }),
    /** Adds to an incident about the open case, or opens one under `title`. Returns the incident's id. */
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
        const open = cases.get(caller, id);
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
      const open = cases.current(caller) ?? caseOf(caller, evidence);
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
