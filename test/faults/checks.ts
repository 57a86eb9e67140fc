// What must hold after every fault, once the members have caught up.
import assert from 'node:assert/strict';
import { verifyDatabase } from '../../app/main/records/verify-folder.ts';
import { parseTime } from '../../app/runtime/time/instant.ts';
import type { JournalEntry } from '../../app/store/journal.ts';
import { openingCommands } from '../../app/store/opening-commands.ts';
import type { Member } from './member.ts';
import type { Site } from './site.ts';

export function assertVerifies(path: string, keptHash?: string) {
  assert.deepEqual(verifyDatabase(path, keptHash).faults, [], 'Verify fails');
}

export function check(site: Site) {
  const [defect] = [...site.defects, ...site.members.flatMap(({ complaint }) => complaint ?? [])];
  if (defect) throw defect;
  const entries = readJournal(site);
  for (const member of site.members) checkMember(site, member, entries);
  checkStaff(site, entries);
  assertVerifies(site.context.db.name, site.staff.receipts.head);
}

/** Sealed or not, a day holds all that it held before, and its times rise. */
function readJournal(site: Site) {
  const { journal, venue } = site.context;
  const days = new Map(journal.days().map(({ id }) => [id, entriesOf(site, id)]));
  const lines = new Map([...days].map(([id, entries]) => [id, entries.map((entry) => JSON.stringify(entry))]));
  for (const [id, earlier] of site.journal) {
    assert.deepEqual(lines.get(id)?.slice(0, earlier.length), earlier, `The journal of day ${id} has changed`);
  }
  site.journal = lines;
  for (const [id, entries] of days) {
    const times = entries.map(({ command }) => parseTime(command.time));
    assert(
      times.every((time, at) => at === 0 || time > times[at - 1]),
      `Time goes back in day ${id}`,
    );
  }
  assert.equal(venue.engine.seq, days.get(venue.day.id)?.length ?? 0, 'The engine is not where the journal ends');
  assert.equal(venue.divergesAt, undefined, 'A replay of the journal gives other events');
  return [...days.values()].flat();
}

/** A sealed day is read once, since `verify` goes on checking its files against the chain. */
function entriesOf({ context: { journal }, sealedEntries }: Site, dayId: number) {
  const entries = sealedEntries.get(dayId) ?? [...journal.entries(dayId)];
  if (!sealedEntries.has(dayId) && journal.sealedDay(dayId)) sealedEntries.set(dayId, entries);
  return entries;
}

function checkMember({ context }: Site, { mpid, protocol, books }: Member, entries: JournalEntry[]) {
  const own = (id: string) => (id.startsWith(`${mpid}:`) ? [id.slice(mpid.length + 1)] : []);
  const entered = entries.flatMap(({ command }) => (command.type === 'order' ? own(command.id) : []));
  assert.deepEqual(entered, [...new Set(entered)], `An order of ${mpid} was entered twice`);

  const events = entries.flatMap((entry) => entry.events);
  const accepted = events.flatMap((event) => (event.type === 'accepted' ? own(event.id) : []));
  assert.deepEqual(books.acknowledged, accepted, `${mpid}'s acknowledgements are not the journal's`);
  // BOE does not replay rejects.
  if (protocol === 'fix') {
    const answered = [...books.acknowledged, ...books.rejected].sort();
    assert.deepEqual(answered, [...books.orders.keys()].sort(), `${mpid}'s orders have not had one answer each`);
  }

  const fills = events.flatMap((event) => {
    if (event.type !== 'trade') return [];
    const { taker, maker, side, qty, price } = event;
    const bought = side === 'buy' ? qty : -qty;
    return [...own(taker).map((id) => [id, bought, price]), ...own(maker).map((id) => [id, -bought, price])];
  });
  const heard = books.fills.map(({ id, qty, price }) => [id, books.orders.get(id).side === '1' ? qty : -qty, price]);
  assert.deepEqual(heard.sort(), fills.sort(), `${mpid}'s position is not the journal's, fill for fill`);

  const { bids, asks } = context.venue.engine.book('XYZ');
  const resting = new Map([...bids, ...asks].flatMap(({ id, leaves }) => own(id).map((name) => [name, leaves])));
  assert.deepEqual(books.leaves, resting, `${mpid}'s live orders are not the book's`);
}

function checkStaff({ context: { db, venue, audit }, staff: { receipts } }: Site, entries: JournalEntry[]) {
  const tickets = entries.filter(({ command }) => command.type === 'order' && command.member === 'DESK');
  const places = new Map(tickets.map(({ command, dayId, seq }) => [command.id, { dayId, seq }]));
  assert.equal(places.size, tickets.length, 'A ticket was entered twice');
  for (const [id, place] of receipts.orders) assert.deepEqual(places.get(id), place, `Ticket ${id} is lost`);

  const rmos = openingCommands(db, venue.day.venue, 0).filter(({ type }) => type === 'rmo');
  for (const [mpid, steps] of receipts.cases) {
    const actions = audit.about(`member:${mpid}`).map(({ action }) => action);
    // The step that met a fault may have been kept without an answer.
    assert([0, 1].includes(actions.length - steps.length), `${mpid} had ${steps}, but its trail has ${actions}`);
    const isApproved = actions.some((action) => action.endsWith('.approved'));
    const isRmo = rmos.some(({ member }) => member === mpid);
    assert.equal(isRmo, isApproved, `${mpid}'s approval and its RMO status disagree`);
  }
}
