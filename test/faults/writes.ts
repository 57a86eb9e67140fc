// Puts every write of this process, to SQLite or to a file, through one function. The product is not changed.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import Database from 'better-sqlite3';

export interface Write {
  /** A `removal` needs no room on the disk. */
  kind: 'statement' | 'commit' | 'file' | 'rename' | 'removal';
  /** For the trace. */
  name: string;
  db?: Database.Database;
  run(): unknown;
  /** Writes only this share of the bytes. */
  runPart?(share: number): void;
}

let intercept: ((write: Write) => unknown) | undefined;

export function interceptWrites(next: typeof intercept) {
  intercept = next;
}

/** For the simulator's own files. */
export function unintercepted<Result>(work: () => Result) {
  const outer = intercept;
  intercept = undefined;
  try {
    return work();
  } finally {
    intercept = outer;
  }
}

const identityOf = ({ ino, birthtimeMs }: fs.Stats) => `${ino}:${birthtimeMs}`;
const statOf = (file) => (typeof file === 'number' ? fs.fstatSync(file) : fs.statSync(file));
const syncedSizes = new Map<string, number>();

/** How much of a file is safe from a power cut. */
export function syncedSizeOf(path: string) {
  const stats = fs.statSync(path);
  return Math.min(syncedSizes.get(identityOf(stats)) ?? stats.size, stats.size);
}

/** `describe` gives undefined for a call that writes nothing. */
function wrap(owner, method: string, describe: (self, args, run) => Write | undefined) {
  const original = owner[method];
  owner[method] = function (...args) {
    const handle = intercept;
    const write = handle && describe(this, args, (given = args) => original.apply(this, given));
    if (!write) return original.apply(this, args);
    // Node's file functions call one another, and SQLite's statements do not.
    return unintercepted(() => handle(write));
  };
}

function ofSql(db: Database.Database, sql: string, run: () => unknown): Write | undefined {
  const [verb] = /[A-Z]+/.exec(sql) ?? [];
  if (db.memory || ['BEGIN', 'SAVEPOINT', 'RELEASE', 'ROLLBACK'].includes(verb)) return undefined;
  return { kind: verb === 'COMMIT' ? 'commit' : 'statement', name: sql.trim().slice(0, 40).split('\n')[0], db, run };
}

const statement = Object.getPrototypeOf(new Database(':memory:').prepare('SELECT 1'));
wrap(statement, 'run', (self, _, run) => ofSql(self.database, self.source, run));
wrap(Database.prototype, 'exec', (db, [sql], run) => ofSql(db, sql, run));

for (const name of ['writeFileSync', 'appendFileSync']) {
  wrap(fs, name, (_, [file, data, ...rest], run) => {
    const write = (bytes: Buffer) => {
      run([file, bytes, ...rest]);
      const stats = statOf(file);
      if (!syncedSizes.has(identityOf(stats))) syncedSizes.set(identityOf(stats), stats.size - bytes.length);
    };
    const bytes = Buffer.from(data);
    return {
      kind: 'file',
      name,
      run: () => write(bytes),
      runPart: (share) => write(bytes.subarray(0, Math.floor(share * bytes.length))),
    };
  });
}

for (const name of ['fsyncSync', 'fdatasyncSync']) {
  wrap(fs, name, (_, [file], run) => ({
    kind: 'file',
    name,
    run: () => {
      run();
      syncedSizes.delete(identityOf(statOf(file)));
    },
  }));
}

const handle = await fs.promises.open(import.meta.filename);
const fileHandle = Object.getPrototypeOf(handle);
await handle.close();
for (const name of ['sync', 'datasync']) {
  fileHandle[name] = async function () {
    fs.fsyncSync(this.fd);
  };
}

wrap(fs, 'renameSync', (_, __, run) => ({ kind: 'rename', name: 'renameSync', run }));
for (const name of ['rmSync', 'rmdirSync']) wrap(fs, name, (_, __, run) => ({ kind: 'removal', name, run }));
fs.promises.rm = async (path, options) => fs.rmSync(path, options);
syncBuiltinESMExports();
