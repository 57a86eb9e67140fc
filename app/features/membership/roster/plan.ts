import { isDeepStrictEqual } from 'node:util';
import { sha256 } from '../../../store/sha256.ts';
import { MAX_CONTACTS } from '../records/inputs.ts';
import type { View } from '../records/store.ts';
import { fullName } from '../records/vocabulary.ts';
import { type ExistingStatus, objectionToCarryOver } from '../rules/carry-over.ts';
import { standingSince, uncorrected } from '../rules/decisions.ts';
import { changedFields, type Profile, standingOf } from '../rules/members.ts';
import type { Roster, RosterRow } from './read.ts';

export interface PlannedRow {
  readonly line: number;
  /** The member as this row leaves it. */
  readonly profile: Profile;
  /** What it carries over. */
  readonly statuses: readonly ExistingStatus[];
  readonly effect: 'add' | 'change' | 'none' | 'fault';
  readonly note: string;
}

export interface ImportPlan {
  readonly rows: readonly PlannedRow[];
  readonly warnings: readonly string[];
  /** Ties an import to the preview that the operator saw. */
  readonly fingerprint: string;
}

/** What importing would do. Nothing is ever removed, and an empty cell leaves what is on file. */
export function planImport(view: View, { rows, warnings }: Roster): ImportPlan {
  const profiles = new Map<string, Profile>(
    view.records.members.all().map(({ id, ...profile }) => [profile.mpid, profile]),
  );
  const seen = new Map<string, RosterRow[]>();
  const planned = rows.map((row): PlannedRow => {
    const { line, profile } = row;
    const earlier = seen.get(profile.mpid) ?? [];
    const known = profiles.get(profile.mpid);
    const statuses = row.statuses.filter((status) => !isOnFile(view, status));
    const fault =
      row.fault ??
      clashInFile(row, earlier) ??
      (known && clashOnFile(profile, known)) ??
      statuses.map((status) => clashOfStatus(view, status, earlier)).find(Boolean);
    if (fault) return { line, profile, statuses: [], effect: 'fault', note: fault };

    const merged = known ? merge(known, profile) : profile;
    seen.set(profile.mpid, [...earlier, row]);
    profiles.set(profile.mpid, merged);
    const fresh = statuses.filter((status) => !earlier.some((other) => gives(other, status)));
    const notes = [
      ...(known ? changedFields(known, merged).map((field) => describeChange(known, field)) : []),
      ...fresh.map((status) => describeStatus(view, status)),
    ];
    const change = notes.length > 0 ? 'change' : 'none';
    return { line, profile: merged, statuses: fresh, effect: known ? change : 'add', note: notes.join(' ') };
  });
  return { rows: planned, warnings, fingerprint: sha256(JSON.stringify(planned)) };
}

function gives({ statuses }: RosterRow, status: ExistingStatus): boolean {
  return statuses.some((other) => isDeepStrictEqual(other, status));
}

/** An MPID may come again only to give the same member another contact or another status. */
function clashInFile({ profile, statuses }: RosterRow, earlier: readonly RosterRow[]): string | undefined {
  const [contact] = profile.contacts;
  const addsStatus = statuses.some((status) => !earlier.some((other) => gives(other, status)));
  for (const { line, profile: other } of earlier) {
    const fields = changedFields(other, profile).filter((field) => field !== 'contacts' && profile[field] !== '');
    if (fields.length > 0) return `${profile.mpid} is also on line ${line}, with another ${fields.join(' and ')}.`;
    const addsContact = contact && contact.name !== other.contacts[0]?.name;
    if (!addsContact && !addsStatus) return `${profile.mpid} repeats line ${line}.`;
  }
  return undefined;
}

/** So that a roster can be imported twice, and an exported one imports as no change. */
function isOnFile({ records }: View, { mpid, venue, status, since, principal }: ExistingStatus): boolean {
  const decisions = uncorrected(records.decisions.all({ mpid, venue }));
  return decisions.some(
    (decision, at) =>
      decision.status === status &&
      (decision.principal && status === 'approved') === principal &&
      standingSince(decisions.slice(0, at + 1)) === since,
  );
}

function clashOfStatus(view: View, existing: ExistingStatus, earlier: readonly RosterRow[]): string | undefined {
  const { mpid, venue } = existing;
  if (earlier.some((row) => gives(row, existing))) return undefined;
  const inFile = earlier.flatMap(({ statuses }) => statuses).filter((each) => each.venue === venue);
  const last = inFile.at(-1);
  if (last?.status === existing.status || last?.since === existing.since) {
    return `An earlier row has ${mpid} ${last.status} on ${venue} since ${last.since}, and this one disagrees.`;
  }
  const planned = inFile
    .filter((each) => !isOnFile(view, each))
    .map(({ status, since, principal }) => ({ kind: 'carry-over', status, issuedOn: since, principal }) as const);
  return objectionToCarryOver(view, existing, [...view.records.decisions.all({ mpid, venue }), ...planned]);
}

function describeStatus(view: View, existing: ExistingStatus): string {
  const { venue, status, since, principal } = existing;
  const before = standingOf(view, existing);
  const was = before ? ` It was ${before.status} since ${before.issuedOn}.` : '';
  return `${venue}: ${status} since ${since}${principal ? ', also as principal' : ''}.${was}`;
}

function clashOnFile(profile: Profile, known: Profile): string | undefined {
  if (known.crd !== profile.crd) return `${known.mpid} already belongs to ${fullName(known)}, CRD ${known.crd}.`;
  return merge(known, profile).contacts.length > MAX_CONTACTS
    ? `A member has up to ${MAX_CONTACTS} contacts.`
    : undefined;
}

function merge(known: Profile, row: Profile): Profile {
  const contacts = [...known.contacts];
  for (const contact of row.contacts) {
    const at = contacts.findIndex(({ name }) => name === contact.name);
    if (at < 0) contacts.push(contact);
    else contacts[at] = { ...contact, ...contacts[at], ...filledIn(contact) };
  }
  return { ...known, ...filledIn(row), contacts };
}

function filledIn<Fields extends object>(fields: Fields): Partial<Fields> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== '')) as Partial<Fields>;
}

function describeChange(known: Profile, field: keyof Profile): string {
  if (field === 'contacts') return 'Adds or updates a contact.';
  return known[field] ? `The ${field} was "${known[field]}".` : `Adds the ${field}.`;
}
