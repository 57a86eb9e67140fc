import { basename } from 'node:path';
import { readTable } from '../../../formats/tables/import.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import { profile } from '../records/inputs.ts';
import type { Profile } from '../rules/members.ts';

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

export interface RosterSource {
  readonly path: string;
  readonly encoding?: string;
}

export interface RosterRow {
  readonly line: number;
  /** As the file has it, if there is a `fault`. */
  readonly profile: Profile;
  readonly fault?: string;
}

export interface Roster {
  readonly rows: readonly RosterRow[];
  readonly warnings: readonly string[];
}

/** A list of members in CSV or xlsx, with at most one contact a row. Every bad row is reported, not only the first. */
export async function readRoster({ path, encoding }: RosterSource): Promise<Roster> {
  const warnings: string[] = [];
  const onWarning = (text: string): void => void warnings.push(text);
  const table = await readTable(path, { columns: COLUMNS, required: ['mpid', 'name', 'crd'], encoding, onWarning });
  if (table.length === 0) throw new Refusal(`${basename(path)} has a header and no members under it.`);
  if (table.length > MAX_ROWS) throw new Refusal(`${basename(path)} has more than 5,000 rows. Split it.`);
  const rows = table.map((row): RosterRow => {
    const cell = (key: keyof typeof COLUMNS): string => row.text(key) ?? '';
    const contact = { name: cell('contact'), title: cell('title'), email: cell('email'), phone: cell('phone') };
    const typed = {
      mpid: cell('mpid'),
      name: cell('name'),
      division: cell('division'),
      crd: plainDigits(cell('crd').normalize('NFKC')),
      address: cell('address'),
      contacts: Object.values(contact).some(Boolean) ? [{ ...contact, name: contact.name || contact.email }] : [],
    };
    const { data, error } = profile.safeParse(typed);
    return { line: row.line, profile: data ?? typed, fault: error?.issues.map(({ message }) => message).join(' ') };
  });
  return { rows, warnings };
}

/** A spreadsheet may dress a CRD number as a quantity. It is always whole, so `12.345` cannot be a fraction. */
function plainDigits(text: string): string {
  const isGrouped = /^\d{1,3}(?:[,.'’\s]\d{3})+(?:[.,]00?)?$/.test(text);
  const whole = text.replace(/[.,]00?$/, '');
  return isGrouped ? whole.replace(/\D/g, '') : whole;
}
