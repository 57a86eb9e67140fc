import Database from 'better-sqlite3';
import { BACKUP_TABLES } from './chain/coverage.ts';
import type { Db } from './database.ts';
import { formatVersionOf, migrate } from './migrations.ts';

type Schema = ReadonlyMap<string, string>;

const expectedByFormat = new Map<number, Schema>();

/** By `type name`, such as `table members`. */
function schemaOf(db: Db): Schema {
  const select = "SELECT type || ' ' || name, sql FROM sqlite_schema WHERE name NOT GLOB 'sqlite_*'";
  return new Map(db.prepare<[], [string, string]>(select).raw().all());
}

function expectedSchema(format: number): Schema {
  const known = expectedByFormat.get(format);
  if (known) return known;
  const blank = new Database(':memory:');
  migrate(blank, format);
  const schema = schemaOf(blank);
  blank.close();
  expectedByFormat.set(format, schema);
  return schema;
}

/** Compares the schema with what the migrations give. An index or a missing trigger changes no record, and passes. */
export function checkSchema(db: Db): string[] {
  const [expected, found] = [expectedSchema(formatVersionOf(db)), schemaOf(db)];
  const ofBackups = Object.values(BACKUP_TABLES).map((table) => `table ${table}`);
  return [...new Set([...expected.keys(), ...found.keys()])].flatMap((name) => {
    if (expected.get(name) === found.get(name) || name.startsWith('index ') || ofBackups.includes(name)) return [];
    if (!found.has(name)) return name.startsWith('trigger ') ? [] : [`The ${name} has been removed.`];
    return [`The ${name} has been ${expected.has(name) ? 'redefined' : 'added outside the console'}.`];
  });
}
