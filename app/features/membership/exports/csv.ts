import { type Column, toCsv } from '../../../formats/tables/export.ts';
import type { Day } from '../../../runtime/time/instant.ts';
import type { View } from '../records/store.ts';
import { VENUES } from '../records/vocabulary.ts';
import { obligations } from '../rules/representations.ts';
import { listMembers } from '../views/members.ts';
import { rosterOn } from '../views/roster.ts';

/** Without it, Excel reads UTF-8 as its own code page and garbles the names. */
const BYTE_ORDER_MARK = '\uFEFF';

/** `titles` gives each column's key and heading. */
export function csvOf(titles: Readonly<Record<string, string>>, rows: readonly object[]): string {
  const columns = Object.entries(titles).map(([key, title]): Column => ({ key, title }));
  return BYTE_ORDER_MARK + toCsv(columns, rows);
}

/** A row for each contact, which is the form that an import reads. */
export function membersCsv(view: View): string {
  const rows = listMembers(view).flatMap((member) => {
    const statuses = Object.fromEntries(VENUES.map((venue) => [venue, member.standings[venue].status]));
    const contacts = member.contacts.map(({ name, ...rest }) => ({ contact: name, ...rest }));
    return (contacts.length > 0 ? contacts : [{}]).map((contact) => ({ ...member, ...contact, ...statuses }));
  });
  const firm = { mpid: 'MPID', name: 'Name', division: 'Division', crd: 'CRD', address: 'Address' };
  const contact = { contact: 'Contact', title: 'Title', email: 'Email', phone: 'Phone' };
  return csvOf({ ...firm, ...contact, ...Object.fromEntries(VENUES.map((venue) => [venue, venue])) }, rows);
}

export function representationsCsv(view: View): string {
  const titles = { mpid: 'RMO', name: 'Customer', crd: 'CRD', signedOn: 'Last signed', dueOn: 'Due', state: 'State' };
  return csvOf(titles, obligations(view));
}

/** In the form that an import carries over. */
export function rosterCsv(view: View, day: Day): string {
  const rows = rosterOn(view, day).map((entry) => ({
    ...entry,
    principal: entry.principal ? 'Yes' : 'No',
    source: entry.isCarriedOver ? 'Carried over' : 'Entered in the console',
  }));
  const firm = { mpid: 'MPID', name: 'Name', division: 'Division', crd: 'CRD' };
  return csvOf(
    { ...firm, venue: 'Venue', status: 'Status', since: 'Since', principal: 'Principal', source: 'Source' },
    rows,
  );
}
