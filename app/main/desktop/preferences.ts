import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { servingSchema } from '../host/serving.ts';

const schema = z.object({ dialogFolder: z.string().optional(), serving: servingSchema.optional() });

type Values = z.infer<typeof schema>;

/** What the desktop remembers about this machine. It is in no backup, so a restored folder serves nobody by surprise. */
export class Preferences {
  readonly #path: string;
  #values: Values;

  constructor(folder: string) {
    this.#path = join(folder, 'desktop.json');
    try {
      this.#values = schema.parse(JSON.parse(readFileSync(this.#path, 'utf8')));
    } catch {
      this.#values = {};
    }
  }

  get serving(): Values['serving'] {
    return this.#values.serving;
  }

  /** Where a file dialog starts. Left to itself, Electron starts each in Downloads. */
  dialogPath(name = ''): string | undefined {
    const folder = this.#values.dialogFolder;
    return folder && existsSync(folder) ? join(folder, name) : name || undefined;
  }

  rememberFolderOf(file: string): void {
    const dialogFolder = dirname(file);
    try {
      this.change({ dialogFolder });
    } catch {
      // A full disk must not stop the file from being opened.
      this.#values = { ...this.#values, dialogFolder };
    }
  }

  change(changes: Values): void {
    const values = { ...this.#values, ...changes };
    writeFileSync(`${this.#path}.new`, JSON.stringify(values), { mode: 0o600, flush: 'serving' in changes });
    renameSync(`${this.#path}.new`, this.#path);
    this.#values = values;
  }
}
