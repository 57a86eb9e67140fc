import { sha256 } from '../../../store/sha256.ts';
import { MAX_CONTACTS } from '../records/inputs.ts';
import type { View } from '../records/store.ts';
import { fullName } from '../records/vocabulary.ts';
import { changedFields, type Profile } from '../rules/members.ts';
import type { Roster, RosterRow } from './read.ts';

export interface PlannedRow {
  readonly line: number;
  /** The member as this row leaves it. */
  readonly profile: Profile;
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
export function planImport({ records }: View, { rows, warnings }: Roster): ImportPlan {
  const profiles = new Map<string, Profile>(records.members.all().map(({ id, ...profile }) => [profile.mpid, profile]));
  const seen = new Map<string, RosterRow[]>();
  const planned = rows.map((row): PlannedRow => {
    const { line, profile } = row;
    const earlier = seen.get(profile.mpid) ?? [];
    const known = profiles.get(profile.mpid);
    const fault = row.fault ?? clashInFile(profile, earlier) ?? (known && clashOnFile(profile, known));
    if (fault) return { line, profile, effect: 'fault', note: fault };

    const merged = known ? merge(known, profile) : profile;
    seen.set(profile.mpid, [...earlier, row]);
    profiles.set(profile.mpid, merged);
    if (!known) return { line, profile, effect: 'add', note: '' };
    const changed = changedFields(known, merged);
    const note = changed.map((field) => describeChange(known, field)).join(' ');
    return { line, profile: merged, effect: changed.length > 0 ? 'change' : 'none', note };
  });
  return { rows: planned, warnings, fingerprint: sha256(JSON.stringify(planned)) };
}

/** An MPID may come again only to give the same member another contact. */
function clashInFile(profile: Profile, earlier: readonly RosterRow[]): string | undefined {
  const [contact] = profile.contacts;
  for (const { line, profile: other } of earlier) {
    const fields = changedFields(other, profile).filter((field) => field !== 'contacts' && profile[field] !== '');
    if (fields.length > 0) return `${profile.mpid} is also on line ${line}, with another ${fields.join(' and ')}.`;
    if (!contact || contact.name === other.contacts[0]?.name) return `${profile.mpid} repeats line ${line}.`;
  }
  return undefined;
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
