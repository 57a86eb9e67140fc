import { appendFileSync, cpSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { SessionStore } from '../../app/features/gateways/session/store.ts';
import { verifyDatabase } from '../../app/main/records/verify-folder.ts';
import { REBUILT, tablesOf } from '../../app/store/chain/coverage.ts';
import { chainWholeLog } from '../../app/store/chain/log-blocks.ts';
import { databasePath, readDatabase } from '../../app/store/database.ts';
import { keptFiles } from '../../app/store/kept-files.ts';
import { verify } from '../../app/store/verify.ts';
import { order, quote } from '../support/commands.ts';
import { startHost } from '../support/host.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeEveryRecord } from './every-record.ts';
import { faultsOf, stoppedCopies, tamper } from './tampering.ts';

const everyRecord = stoppedCopies(writeEveryRecord);
const LATER = '2026-11-20T11:00:00-05:00';

async function restart(dataDir: string, work: (host) => unknown = () => undefined) {
  const host = await startHost({ dataDir, time: LATER });
  await work(host);
  await host.close();
}

test('a folder that nobody touched verifies, also after a restart and against its earlier head', async () => {
  const dataDir = await everyRecord();
  const { faults, head, anchor } = verifyDatabase(databasePath(dataDir));
  expect([faults, anchor.seq]).toEqual([[], head.seq]);
  await restart(dataDir, ({ submit }) => submit(order('later', 'buy', '9.00')));
  expect(verifyDatabase(databasePath(dataDir), head.hash)).toMatchObject({ faults: [], anchor: { seq: head.seq } });
});

test('every table is proved or declared rebuilt: a change to any column, an addition and a removal all show', async () => {
  const dataDir = await everyRecord();
  const db = tamper(dataDir);
  onTestFinished(() => void db.close());
  const changed = ({ name, type }) =>
    ({
      INTEGER: `coalesce("${name}", 0) + 1000`,
      REAL: `coalesce("${name}", 0) + 1000`,
      BLOB: `CAST(coalesce("${name}", '') || 'x' AS BLOB)`,
    })[type] ?? `coalesce("${name}", '') || ' '`;
  const unnoticed = [];
  // A table that triggers cannot watch, such as a virtual one, must be declared rebuilt.
  const all = db.prepare("SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'virtual'").pluck().all();
  expect(all.filter((table) => !REBUILT.includes(table))).toEqual([]);
  for (const table of tablesOf(db).filter((name) => !REBUILT.includes(name) && !name.startsWith('sqlite_'))) {
    const columns = db.pragma(`table_info(${table})`);
    const key = columns.filter(({ pk }) => pk).map(({ name }) => `"${name}"`);
    expect(key, `${table} needs a primary key`).not.toEqual([]);
    const last = `(${key}) = (SELECT ${key} FROM ${table} ORDER BY ${key.map((name) => `${name} DESC`)} LIMIT 1)`;
    const alterations = [
      `DELETE FROM ${table} WHERE ${last}`,
      `INSERT INTO ${table} SELECT ${columns.map(changed)} FROM ${table} WHERE ${last}`,
      ...columns.map((column) => `UPDATE ${table} SET "${column.name}" = ${changed(column)} WHERE ${last}`),
    ];
    for (const sql of alterations) {
      // `verify` ends its transaction with a rollback, which undoes the alteration.
      db.exec('BEGIN');
      expect(db.prepare(sql).run().changes, sql).toBe(1);
      if (verify(db, []).faults.length === 0) unnoticed.push(sql);
    }
  }
  expect([unnoticed, verify(db, []).faults]).toEqual([[], []]);
}, 120_000);

test('what is not proved is rebuilt', async () => {
  const shown = async (dataDir: string) => {
    const { as, close } = await startHost({ dataDir, time: LATER });
    const tape = await as('desk')('market.tape', { symbol: 'ABC', limit: 10 });
    await close();
    return tape;
  };
  const [kept, emptied] = [await everyRecord(), await everyRecord()];
  tamper(emptied, REBUILT.map((table) => `DELETE FROM ${table}`).join(';')).close();
  expect(faultsOf(emptied)).toEqual([]);
  const tape = await shown(kept);
  expect(JSON.stringify(tape)).toContain('100010');
  expect(await shown(emptied)).toEqual(tape);
});

const LAST_TWO = 'seq > (SELECT max(seq) - 2 FROM journal)';

test.each([
  [
    "UPDATE journal SET events = replace(events, '100010', '100020') WHERE events LIKE '%\"trade\"%'",
    /^Command \d+ in the journal of 2026-11-20 has been altered/,
  ],
  [`DELETE FROM journal WHERE ${LAST_TWO}`, /^Commands \d+ to \d+ in the journal of 2026-11-20 have been removed/],
  [
    'DELETE FROM journal; DELETE FROM trading_days',
    /^Commands 1 to \d+ in the journal of 2026-11-20 have been removed/,
  ],
  [
    "DELETE FROM journal; DELETE FROM log_blocks WHERE log = 'journal'",
    /vouches for the journal up to command \d+ of 2026-11-20/,
  ],
  ['DROP TABLE journal', /^The table journal has been removed/],
  ['INSERT INTO journal SELECT day_id, max(seq) + 1, source, command, events FROM journal', /^Command \d+ .* added/],
  ["UPDATE members SET name = 'Other'", /^Record 1 of members \(ACME, .*\) has been altered/],
  ["UPDATE appeals SET status = 'upheld', officers = '[]'", /^Record 1 of appeals \(ACME\) has been altered/],
  [
    "UPDATE operators SET roles = '[\"administrator\"]' WHERE username = 'read-only'",
    /^Record "read-only" of operators/,
  ],
  ["UPDATE evidence SET summary = 'Nothing'", /^Record 1 of evidence has been altered/],
  ["UPDATE alerts SET state = 'dismissed'", /^Record 1 of alerts .* has been altered/],
  ['DELETE FROM broker_customers', /^Record 1 of broker_customers \(ACME, A Customer\) has been removed/],
  ["UPDATE documents SET mpid = 'LIQD' WHERE id = 2", /^Record 2 of documents \(ACME, .*\) has been altered/],
  [
    "UPDATE port_messages SET type = 'x' WHERE id = 3",
    /^Message 3 in the port messages of 2026-11-20 has been altered/,
  ],
  ['UPDATE sqlite_sequence SET seq = seq + 1', /^Record pending_symbol_lists of sqlite_sequence/],
  ['UPDATE port_sessions SET next_in = 1', /^Record 1 of port_sessions has been altered/],
  [
    "DELETE FROM members; DELETE FROM record_changes WHERE table_name = 'members'",
    /^The chain in record_changes is broken/,
  ],
  [
    'CREATE TRIGGER planted AFTER INSERT ON settings BEGIN DELETE FROM findings; END',
    /^The trigger planted has been added/,
  ],
  ['DROP TABLE record_changes; PRAGMA user_version = 9', /record_changes has been removed/],
])('verify names what "%s" did', async (sql, fault) => {
  const dataDir = await everyRecord();
  tamper(dataDir, sql).close();
  expect(faultsOf(dataDir)).toContainEqual(expect.stringMatching(fault));
});

describe('an alteration is not laundered', () => {
  test.each([
    [
      "UPDATE operators SET passphrase_hash = 'x' WHERE username = 'clerk'",
      /"clerk" of operators .* altered, before the console next wrote it/,
    ],
    ["UPDATE members SET name = 'Other'", /of members/],
    ["UPDATE journal SET source = 'system' WHERE seq = (SELECT max(seq) FROM journal)", /^Command \d+ .* altered/],
    [
      `DELETE FROM snapshots; DELETE FROM market_checkpoint; DELETE FROM market_index; DELETE FROM journal WHERE ${LAST_TWO}`,
      /^Commands? \d+ .* (altered|removed)/,
    ],
    ['DELETE FROM spent_cl_ord_ids', /^Found at the start of 2026-11-20 11:00:00: Records of spent_cl_ord_ids/],
    ['DELETE FROM audit_trail WHERE seq = (SELECT max(seq) FROM audit_trail)', /^Audit record \d+ has been removed/],
  ])('by two starts and later writes: %s', async (sql, fault) => {
    const dataDir = await everyRecord();
    tamper(dataDir, sql).close();
    await restart(dataDir, async ({ context: { venue, operators }, submit }) => {
      await submit(order('a', 'buy', '9.00'), order('b', 'buy', '9.00'), order('c', 'buy', '9.00'));
      await venue.transact(() => operators.setPassphraseHash('clerk', 'another'));
    });
    await restart(dataDir);
    expect(faultsOf(dataDir)).toContainEqual(expect.stringMatching(fault));
  });
});

test.each([
  ['captures', (path) => writeFileSync(path, readFileSync(path).fill(7, 30, 31)), 'has been altered'],
  ['captures', (path) => appendFileSync(path, 'x'), 'has been altered'],
  ['captures', (path) => truncateSync(path, 24), 'has been altered'],
  ['captures', (path) => rmSync(path), 'The file captures/pitch-2026-11-20-1.pcap'],
  ['captures', (path) => cpSync(path, `${path}.2`), '.2 has been added'],
  ['evidence', (path) => appendFileSync(path, 'x'), 'is missing or altered'],
  ['evidence', (path) => cpSync(path, `${path}.2`), '.2 has been added'],
])('a change in %s/ shows, before and after a start: %s', async (folder, change, fault) => {
  const dataDir = await everyRecord();
  const db = readDatabase(databasePath(dataDir));
  const { path } = keptFiles(db).find((file) => file.path.startsWith(folder));
  db.close();
  change(join(dataDir, path));
  expect(faultsOf(dataDir)).toEqual([expect.stringContaining(fault)]);
  await restart(dataDir);
  expect(faultsOf(dataDir)).toEqual([expect.stringContaining(fault)]);
});

test('commands are chained as they commit, through blocks, undone work and a kill', async () => {
  const { dataDir, context, submit } = await startHost();
  const orders = (from: number, count: number) =>
    Array.from({ length: count }, (_, at) => order(`é${from + at}`, 'buy', '9.00'));
  await submit(...orders(0, 450));
  const undone = context.venue.transact((transaction) => {
    transaction.submit(quote('10.00', '10.05'), 'lone \ud800');
    context.operators.setPassphraseHash('desk', 'undone');
    throw new Error('undone');
  });
  await Promise.all([context.venue.submit(quote('10.00', '10.04'), 'lone \ud800'), expect(undone).rejects.toThrow()]);
  await submit(...orders(450, 450));
  const killed = scratchFolder();
  cpSync(dataDir, killed, { recursive: true });
  expect(verifyDatabase(databasePath(killed))).toMatchObject({ faults: [], commands: 901 });
  tamper(killed, "UPDATE journal SET source = 'x' WHERE seq IN (400, 401, 901)").close();
  await restart(killed);
  expect(faultsOf(killed)).toEqual([
    'Commands 400 to 401 in the journal of 2026-11-20 have been altered.',
    'Command 901 in the journal of 2026-11-20 has been altered.',
  ]);
});

test('a head kept at the close exposes a journal that was chained afresh', async () => {
  const { dataDir, context, submit, close } = await startHost();
  await submit(order('1', 'buy', '10.00'), { type: 'close' });
  const head = context.audit.head();
  expect(context.audit.about('records')).toMatchObject([{ seq: head.seq, action: 'records.anchored' }]);
  await close();
  const db = tamper(dataDir, "UPDATE journal SET source = 'another'; DELETE FROM log_blocks");
  chainWholeLog(db, 'journal');
  db.close();
  expect(faultsOf(dataDir, head.hash)).toContain(
    `Audit record ${head.seq} vouches for the journal up to command 2 of 2026-11-20, since removed or rewritten.`,
  );
});

test("removing an unused port leaves the other ports' messages provable", async () => {
  const { dataDir, context, as, close } = await startHost();
  const create = (name: string) =>
    as('administrator')('gateways.createPort', { name, member: 'LIQD', protocol: 'fix', settings: { senderId: name } });
  const [gone, stays] = [await create('A'), await create('B')];
  const note = (port: number) =>
    context.venue.transact(() => new SessionStore(context, port).note(`A refused logon at port ${port}.`));
  for (const { id } of [stays, gone, gone]) await note(id);
  await as('administrator')('gateways.removePort', { id: gone.id });
  await note(stays.id);
  await close();
  expect(faultsOf(dataDir)).toEqual([]);
});
