import { Refusal } from './refusal.ts';

/** The disk or the database failed us, as opposed to a request that was wrong. */
export class StoreError extends Refusal {
  override readonly name: string = 'StoreError';
}

const EXPLANATIONS: readonly (readonly [code: RegExp, explain: (path: string) => string])[] = [
  [
    /^(SQLITE_FULL|ENOSPC|EDQUOT)/,
    (path) => `The disk that holds ${path} is full. Nothing acknowledged is lost. Free some space, then try again.`,
  ],
  [
    /^SQLITE_(CORRUPT|NOTADB)/,
    (path) =>
      `${path} is damaged or is not a console database. It has been left as it is. ` +
      'Run "rpi-console verify" for details, or "rpi-console restore" to bring back a backup.',
  ],
  [
    /^(SQLITE_(READONLY|CANTOPEN|PERM)|EACCES|EPERM|EROFS|ENOTDIR|EEXIST|EISDIR|ENOENT)/,
    (path) => `${path} cannot be opened for writing. Check that its folder exists and that you may write there.`,
  ],
  [
    /^(SQLITE_IOERR|EIO|EFBIG)/,
    (path) =>
      `${path} could not be read or written: its disk may be full or failing. Nothing acknowledged is lost. ` +
      'Check the disk, then try again.',
  ],
  [/^SQLITE_BUSY/, (path) => `Another program is writing to ${path}. Close it, then try again.`],
];

/** Puts a failure of the disk or of SQLite in words for a person. Any other error comes back as it is. */
export function explainStoreError(error: unknown, path: string): unknown {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  const explain = EXPLANATIONS.find(([pattern]) => pattern.test(code))?.[1];
  return explain ? new StoreError(explain(path), { cause: error }) : error;
}
