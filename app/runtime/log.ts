import { appendFile, mkdir, rename, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { type Logger, pino } from 'pino';
import { formatTime, nanosOf } from './time/instant.ts';

export type Log = Pick<Logger, 'info' | 'warn' | 'error'>;

export interface LogLimits {
  readonly fileBytes: number;
  readonly files: number;
}

const LIMITS: LogLimits = { fileBytes: 5 * 2 ** 20, files: 5 };
const SECRETS = ['passphrase', 'password', 'passwordHash', 'session', 'token'];

/** The operational log, as JSON Lines. It is no record, so a line that cannot be written is dropped and counted. */
export function openLog(path: string, limits = LIMITS): { log: Log; close(): Promise<void> } {
  const file = new RotatingFile(path, limits);
  const log = pino(
    {
      base: undefined,
      // The machine's own clock, as its other logs have it, even while the console holds to another.
      timestamp: () => `,"time":"${formatTime(nanosOf(Date.now()))}"`,
      formatters: { level: (level) => ({ level }) },
      redact: SECRETS.flatMap((name) => [name, `*.${name}`]),
    },
    file,
  );
  return { log, close: () => file.flushed() };
}

/** Writes off the calling thread, and holds at most a quarter of a file in memory. */
class RotatingFile {
  readonly #path: string;
  readonly #limits: LogLimits;
  #waiting = '';
  #dropped = 0;
  #writing: Promise<void> | undefined;

  constructor(path: string, limits: LogLimits) {
    this.#path = path;
    this.#limits = limits;
  }

  write(line: string): void {
    if (this.#waiting.length + line.length > this.#limits.fileBytes / 4) this.#dropped++;
    else this.#waiting += line;
    this.#writing ??= this.#drain();
  }

  async flushed(): Promise<void> {
    await this.#writing;
  }

  async #drain(): Promise<void> {
    do {
      const [lines, dropped] = [this.#waiting, this.#dropped];
      [this.#waiting, this.#dropped] = ['', 0];
      const note = dropped > 0 ? `${JSON.stringify({ level: 'warn', dropped, msg: 'log.dropped' })}\n` : '';
      await this.#append(lines + note).catch(() => {
        this.#dropped += dropped + lines.split('\n').length - 1;
      });
    } while (this.#waiting !== '');
    this.#writing = undefined;
  }

  async #append(text: string): Promise<void> {
    const size = (await stat(this.#path).catch(() => undefined))?.size;
    if (size === undefined) await mkdir(dirname(this.#path)).catch(() => undefined);
    else if (size + Buffer.byteLength(text) > this.#limits.fileBytes) await this.#rotate();
    await appendFile(this.#path, text, { mode: 0o600 });
  }

  async #rotate(): Promise<void> {
    const named = (age: number): string => (age === 0 ? this.#path : `${this.#path}.${age}`);
    for (let age = this.#limits.files - 1; age > 1; age--) {
      await rename(named(age - 1), named(age)).catch(() => undefined);
    }
    await rename(named(0), named(1));
  }
}
