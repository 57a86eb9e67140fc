import { basename } from 'node:path';
import type { Hints } from '../../../formats/common/options.ts';
import { readTable, type TableRow, uploaded } from '../../../formats/tables/import.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import { capitalised } from '../../../runtime/wording.ts';
import { profile } from '../records/inputs.ts';
import type { ExistingStatus } from '../rules/carry-over.ts';
import type { Profile } from '../rules/members.ts';
import { PLACEHOLDER, STATUS_COLUMNS, statusesIn } from './statuses.ts';

const MAX_ROWS = 5_000;

const COLUMNS = {
  mpid: ['member mpid', 'firm mpid', 'market participant id', 'market participant identifier'],
  name: ['firm', 'firm name', 'member name', 'legal name', 'company', 'company name', 'member'],
  division: ['division name', 'business unit'],
  crd: ['crd number', 'crd no', 'crd num', 'firm crd'],
  address: ['mailing address', 'postal address'],
  contact: ['contact name', 'contact person', 'primary contact'],
  title: ['contact title', 'job title'],
  email: ['contact email', 'email address'],
  phone: ['contact phone', 'phone number', 'telephone', 'tel'],
} as const;

const SUMMARY_WORDS = /^((sub)?totals?|count|firms|members|rmos|mpids|rows|records)$/;
const JOINING_WORDS = /^(grand|sub|number|of|in|all|firm|member|rmo|active|approved|contacts|principal|byx|edgx|nyse)$/;

export interface RosterSource extends Pick<Hints, 'encoding' | 'dateOrder'> {
  readonly path: string;
  /** Whether to read RMO status too. */
  readonly carryOver?: boolean;
}

export interface RosterRow {
  readonly line: number;
  /** As the file has it, if there is a `fault`. */
  readonly profile: Profile;
  readonly statuses: readonly ExistingStatus[];
  readonly fault?: string;
}

export interface Roster {
  readonly rows: readonly RosterRow[];
  readonly warnings: readonly string[];
}

/** A list of members in CSV or xlsx, with one contact a row. Every bad row is reported, not only the first. */
export async function readRoster({ path, carryOver, encoding, dateOrder }: RosterSource): Promise<Roster> {
  const name = basename(path);
  const warnings: string[] = [];
  const onWarning = (text: string): void => void warnings.push(text);
  const columns: Record<string, readonly string[]> = carryOver ? { ...COLUMNS, ...STATUS_COLUMNS } : COLUMNS;
  const source = await uploaded(path);
  const table = await readTable(source, { columns, required: ['mpid', 'name', 'crd'], encoding, dateOrder, onWarning });
  const data = table.filter((row) => !isSummary(row));
  const [first] = data;
  if (!first) throw new Refusal(`${name} has a header and no members under it.`);
  if (data.length > MAX_ROWS) throw new Refusal(`${name} has more than 5,000 rows. Split it.`);
  const hasStatuses = first.has('venue') && first.has('since');
  if (hasStatuses && !first.has('status'))
    onWarning(`${name} has no Status column, so each date is read as an approval.`);
  if (!hasStatuses && (['venue', 'status', 'since'] as const).some((key) => first.has(key))) {
    onWarning(`No status is carried over from ${name}. That needs the columns Venue and Since.`);
  }
  return { rows: data.map((row) => readRow(row, hasStatuses)), warnings };
}

function readRow(row: TableRow, hasStatuses: boolean): RosterRow {
  const optional = (key: keyof typeof COLUMNS): string => (row.text(key) ?? '').replace(PLACEHOLDER, '');
  const [email = '', ...otherEmails] = emailsIn(optional('email'));
  const contact = { name: optional('contact'), title: optional('title'), email, phone: optional('phone') };
  const typed = {
    mpid: row.text('mpid') ?? '',
    name: row.text('name') ?? '',
    division: optional('division'),
    crd: plainDigits((row.text('crd') ?? '').normalize('NFKC')),
    address: optional('address'),
    contacts: [contact, ...otherEmails.map((other) => ({ name: '', title: '', email: other, phone: '' }))]
      .filter((each) => Object.values(each).some(Boolean))
      .map((each) => ({ ...each, name: each.name || each.email })),
  };
  const { line } = row;
  const { data, error } = profile.safeParse(typed);
  if (error) return { line, profile: typed, statuses: [], fault: error.issues.map(({ message }) => message).join(' ') };
  try {
    return { line, profile: data, statuses: hasStatuses ? statusesIn(row, data.mpid) : [] };
  } catch (refusal) {
    if (!(refusal instanceof Refusal)) throw refusal;
    return { line, profile: data, statuses: [], fault: capitalised(refusal.message.replace(/^.*?, line \d+: /, '')) };
  }
}

/** A cell may list several, or dress one as `Name <address>`. What has no address is left for the schema to name. */
function emailsIn(cell: string): string[] {
  if (/^(na)?$/i.test(cell)) return [];
  const parts = cell.split(/[;,|\n]|\s(?:\/|and|or|&)\s/).map((part) => /<(.*)>/.exec(part)?.[1] ?? part);
  const words = parts.flatMap((part) => part.replace(/mailto:/gi, '').match(/\S+/g) ?? []);
  return words.every((word) => word.includes('@')) ? [...new Set(words)] : [cell];
}

/** Such as `Total: 30 firms`. A firm with Total in its name has other words too. */
function isSummary(row: TableRow): boolean {
  const text = row
    .keys()
    .map((key) => row.text(key))
    .join(' ');
  const words = text.toLowerCase().match(/\p{L}+/gu) ?? [];
  const isFirm = profile.safeParse({ mpid: row.text('mpid'), name: row.text('name'), crd: row.text('crd') }).success;
  const isCount =
    words.some((word) => SUMMARY_WORDS.test(word)) &&
    words.every((word) => SUMMARY_WORDS.test(word) || JOINING_WORDS.test(word));
  if (!isCount || (isFirm && !/total/i.test(text))) return false;
  row.warn(`"${text}" is a row of totals and is passed over.`);
  return true;
}

/** A spreadsheet may dress a CRD number as a quantity. It is always whole, so `12.345` cannot be a fraction. */
function plainDigits(text: string): string {
  const isGrouped = /^\d{1,3}(?:[,.'’\s]\d{3})+(?:[.,]00?)?$/.test(text);
  const whole = text.replace(/[.,]00?$/, '');
  return isGrouped ? whole.replace(/\D/g, '') : whole;
}
