// An audit record in words. The sentence is built from the action's own name, `noun.past-tense`, so that a new action
// reads well as it is. Only those that would not are worded here.

import { capitalised } from '../../runtime/wording.ts';
import type { AuditRecord } from '../../store/audit-trail.ts';

export interface WordedRecord extends AuditRecord {
  /** "reviewer approved application 3 for member ACME." */
  readonly sentence: string;
  readonly particulars: readonly (readonly [name: string, value: string])[];
}

type Detail = Readonly<Record<string, unknown>>;

const ANCHORED_FOR: Detail = {
  close: 'at the close',
  interval: 'at the regular interval',
  verify: 'before verifying them',
  backup: 'before a backup',
};

/** What follows the actor, given the subject's id. */
const PREDICATES: Readonly<Record<string, (id: string, detail: Detail) => string>> = {
  'console.started': (_, { afterCleanStop }) => (afterCleanStop ? 'started' : 'started, after no clean stop'),
  'console.stopped': () => 'stopped, and anchored the records',
  'records.anchored': (_, { reason }) => `anchored the records ${ANCHORED_FOR[String(reason)] ?? ''}`.trim(),
  'records.sealed-as-found': () => 'upgraded the records and sealed them as they stood. It proves them from here on',
  'records.alteration-found': () => 'found that records had been altered while it was stopped',
  'operator.signed-in': () => 'signed in',
  'operator.signed-out': () => 'signed out',
  'operator.sign-in-refused': (id) => `refused a sign-in as ${id}`,
  'operator.locked': (id) => `locked an idle sign-in of ${id}`,
  'operator.unlocked': () => 'unlocked a sign-in',
  'operator.sign-in-expired': (id) => `ended a sign-in of ${id} that had expired`,
  'operator.sign-in-ended': (id) => `ended a sign-in of ${id}`,
  'operator.codes-set': () => 'set up one-time codes',
  'operator.codes-removed': (id) => `removed the one-time codes of ${id}`,
  'operator.roles-requested': () => 'asked another administrator to approve a change of their own roles',
  'operator.recovered': (id) => `recovered administrator ${id} from the host's command line, with no sign-in`,
  'serving.changed': (_, { enabled }) => `set the desktop ${enabled ? 'to' : 'not to'} serve the team`,
  'rmo.disqualified': (id) => `disqualified member ${id} as an RMO`,
  'rmo.withdrawn': (id) => `recorded that member ${id} withdrew as an RMO`,
  'application.commented': (id, { application }) => `commented on application ${application} of member ${id}`,
  'application.more-requested': (id, { application }) => `asked member ${id} for more on application ${application}`,
  'application.answered': (id, { application }) => `recorded the answer of member ${id} on application ${application}`,
  'application.firm-matters-noted': (id, { application }) =>
    `went on with application ${application} of member ${id}, despite other matters under its CRD number`,
  'status.carried-over': (id, { venue }) => `carried over the status of member ${id} on ${venue}`,
  'referral.lapsed': (id, { referral }) => `made referral ${referral} of member ${id} lapse`,
  'records-request.answered': (id) => `recorded the reply of member ${id} to a request for records`,
  'vote.recorded': (id) => `voted on the appeal of member ${id}`,
  'evidence.added': (id) => `added evidence against member ${id}`,
  'appeal.withdrawn': (id) => `recorded that member ${id} withdrew its appeal`,
  ...Object.fromEntries(
    ['upheld', 'modified', 'overturned'].map((ruling) => [
      `appeal.${ruling}`,
      (id: string) => `recorded that the Panel ${ruling} the decision that member ${id} appealed`,
    ]),
  ),
  'alert.noted': (id) => `added a note to alert ${id}`,
  'incident.noted': (id) => `added a note to incident ${id}`,
  'incident.bookmarked': (id) => `added a bookmark to incident ${id}`,
  'consolidated.imported': () => 'imported market-wide figures',
  'file.exported': (id) => `downloaded ${id}`,
  'backup.failed': () => 'could not make a sound backup',
  'day.sealed': (id, { day }) => `sealed the day ${day ?? id}`,
  'day.moved': (id, { day }) => `moved the sealed day ${day ?? id}`,
};

const PAST_TENSES: Readonly<Record<string, string>> = {
  broken: 'broke',
  given: 'gave',
  hidden: 'hid',
  overridden: 'overrode',
  rebuilt: 'rebuilt',
  run: 'ran',
  taken: 'took',
  undone: 'undid',
  withdrawn: 'withdrew',
  written: 'wrote',
};
const PAST_TENSE = /^(.{2,}(?<!e)ed|agreed|freed|set|reset|made|sent|resent|upheld|held|kept|found|put|cut|read|shut)$/;
const ACRONYMS = /\b(rmo|rpi|rli|mpid|crd|fix|boe|nbbo|csv|pdf|tcp|udp|sha256)\b/g;
/** Verbs whose object is new, and so takes "a". */
const INTRODUCES = /^(added|created|made|ran|raised|received|recorded|filed|drafted|sent|wrote|imported)$/;
/** For machines. The record's own text still has them. */
const HASHES = ['chains', 'state', 'strays'];

export function worded(record: AuditRecord): WordedRecord {
  const detail = detailOf(record.detail);
  const actor = record.actor === 'system' ? 'The console' : record.actor;
  const [kind = '', id = ''] = record.subject.split(/:(.*)/s);
  const own = Object.hasOwn(PREDICATES, record.action) ? PREDICATES[record.action] : undefined;
  const predicate = own?.(id, detail) ?? predicateOf(record.action, wordsOf(kind), id, detail);
  const isSaid = (name: string, value: unknown): boolean =>
    name === 'mpid' ? value === id : typeof value === 'number' && `${predicate} `.includes(` ${name} ${value} `);
  const particulars = Object.entries(detail)
    .filter(([name, value]) => value !== null && value !== '' && !isSaid(name, value))
    .filter(([name]) => !(kind === 'records' && HASHES.includes(name)))
    .map(([name, value]) => [capitalised(wordsOf(name)), valueText(value)] as const);
  return { ...record, sentence: `${actor} ${predicate}.`, particulars };
}

/** For a list of actions: "Application approved". */
export function actionLabel(action: string): string {
  return capitalised(wordsOf(action));
}

function predicateOf(action: string, kind: string, id: string, detail: Detail): string {
  const [nounName = '', deed = ''] = action.split(/\.(.*)/s);
  const noun = wordsOf(nounName);
  const subject = id ? `${kind} ${id}` : undefined;
  const forSubject = subject && kind !== noun ? ` for ${subject}` : '';
  const words = wordsOf(deed).split(' ');
  const at = words.findLastIndex((word) => PAST_TENSE.test(word) || Object.hasOwn(PAST_TENSES, word));
  const word = words[at];
  if (!word) return `recorded “${wordsOf(action)}”${subject ? ` for ${subject}` : ''}`;
  const verb = [PAST_TENSES[word] ?? word, ...words.slice(at + 1)].join(' ');
  const part = words.slice(0, at).join(' ');
  const number = detail[nounName];
  const named = kind === noun ? subject : typeof number === 'number' ? `${noun} ${number}` : undefined;
  if (named) return `${verb} ${part ? `the ${part} of ` : ''}${named}${forSubject}`;
  const thing = `${noun} ${part}`.trim();
  const isNew = INTRODUCES.test(verb) && !thing.endsWith('s');
  const article = isNew ? (/^([aeiou]|[RM][A-Z])/.test(thing) ? 'an' : 'a') : 'the';
  return `${verb} ${article} ${thing}${forSubject}`;
}

function wordsOf(name: string): string {
  const words = name.replace(/(?<=[a-z])[A-Z]/g, ' $&').replace(/[._-]/g, ' ');
  return words.toLowerCase().replace(ACRONYMS, (acronym) => acronym.toUpperCase());
}

/** An altered record may not be JSON at all, and must still be shown. */
function detailOf(json: string): Detail {
  try {
    const detail: unknown = JSON.parse(json);
    return typeof detail === 'object' && detail !== null ? (detail as Detail) : { detail: json };
  } catch {
    return { detail: json };
  }
}

function valueText(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (value === null || value === '') return 'none';
  if (typeof value !== 'object') return String(value);
  if (Array.isArray(value)) return value.map(valueText).join('; ') || 'none';
  if ('from' in value && 'to' in value) return `from “${valueText(value.from)}” to “${valueText(value.to)}”`;
  const fields = Object.entries(value).map(([name, field]) => `${wordsOf(name)} ${valueText(field)}`);
  return fields.join(', ') || 'none';
}
