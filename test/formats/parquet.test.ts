import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { COMMAND_FIELD_COLUMNS, EVENT_FIELD_COLUMNS } from '../../app/formats/parquet/columns.ts';
import { PART_COMMANDS, writePart } from '../../app/formats/parquet/part-writer.ts';
import { COMMAND_TYPES, mapFields } from '../../app/protocol/command-fields.ts';
import { PartReader } from '../../app/runtime/parquet/part.ts';
import { SealedJournal } from '../../app/store/sealed-journal.ts';
import { Engine, RULEBOOKS } from '../../engine/index.ts';
import { venueDay } from '../bench/venue-day.ts';
import { scratchFolder } from '../support/scratch.ts';

const folderAt = (root: string) => ({ pathOf: (name) => join(root, name), refusal: (_, fault) => new Error(fault) });

function roundTrip(records) {
  const root = scratchFolder();
  const entries = records.map(([command, events], at) => ({ seq: at + 1, source: 'test', command, events }));
  const reader = new PartReader(
    folderAt(root),
    writePart(root, (table) => `${table}.parquet`, 1, entries),
  );
  return entries.map(({ seq }) => reader.at(seq));
}

const awkward = fc.oneof(
  fc.constantFrom(
    ...['10', '10.5', '10.50', '0.0001', '010.5', '.5', '5.', '-0.01', '10.00001', '99999999.9999', '1e3', ''],
  ),
  fc.constantFrom('2026-11-20T10:00:00Z', '2026-11-20T10:00:00.120-05:00', '2026-03-08T23:59:59.000000001+05:30'),
  fc.constantFrom(
    '2026-11-20T10:00-05:00',
    '1969-12-31T23:59:59Z',
    '1970-01-01T00:00:01.5-05:00',
    '9999-01-01T00:00:00Z',
  ),
  fc.constantFrom('\ufeffA', '\ud800', 'a b=2', 'Ελένη 😀', null, true, 0, -1, 1.5, 2 ** 31, 2 ** 53, ['a', 'b'], {}),
  fc.integer(),
  fc.maxSafeInteger(),
);

test('any record comes back as the very same JSON', () => {
  const record = (columns) =>
    fc
      .array(fc.tuple(fc.constantFrom(...Object.keys(columns), 'source', 'shape', 'odd key'), awkward), {
        maxLength: 3,
      })
      .map(Object.fromEntries)
      .filter(({ symbol = '' }) => typeof symbol === 'string');
  const pair = fc.tuple(record(COMMAND_FIELD_COLUMNS), fc.array(record(EVENT_FIELD_COLUMNS), { maxLength: 3 }));
  const records = fc.sample(pair, { seed: 13, numRuns: 10_000 });
  const readBack = roundTrip(records).map(([group, row]) => JSON.stringify([group.command(row), group.events(row)]));
  expect(readBack).toEqual(records.map((each) => JSON.stringify(each)));
});

test('a field that two commands share has one kind of column', () => {
  const kinds = new Map<string, string>();
  for (const type of COMMAND_TYPES) {
    for (const [key, kind] of Object.entries(mapFields(type, (spec) => spec.kind))) {
      expect([key, kinds.get(key) ?? kind]).toEqual([key, kind]);
      kinds.set(key, kind);
    }
  }
});

test('what the engine really gives is held in typed columns', () => {
  const engine = new Engine(RULEBOOKS['byx-2025']);
  const rows = roundTrip(Array.from(venueDay(3_000, 20), (command) => [command, engine.apply(command)]));
  expect(rows.filter(([group, row]) => group.text('verbatim', row) !== undefined)).toEqual([]);
});

test('a page runs on from one part into the next, and a full part reads back in order', () => {
  const root = scratchFolder();
  const entry = (seq: number) => ({ seq, source: 's', command: { type: 'quote', symbol: `S${seq % 7}` }, events: [] });
  const parts = [Array.from({ length: PART_COMMANDS }, (_, at) => entry(at + 1)), [entry(PART_COMMANDS + 1)]].map(
    (entries, at) => writePart(root, (table) => `${table}${at}.parquet`, 1, entries),
  );
  const journal = new SealedJournal({ dayId: 1, folder: folderAt(root), parts, messageParts: [], tiedSymbols: [] });
  expect(journal.page(PART_COMMANDS - 2, 5)).toEqual([-1, 0, 1].map((past) => entry(PART_COMMANDS + past)));
  expect(journal.page(0, 2)).toEqual([entry(1), entry(2)]);
});
