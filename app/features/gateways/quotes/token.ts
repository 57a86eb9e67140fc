import { timingSafeEqual } from 'node:crypto';
import { z } from 'zod';
import type { Db } from '../../../store/database.ts';
import { Setting } from '../../../store/settings.ts';
import { sha256 } from '../../../store/sha256.ts';

/** Long, because the socket checks it too often for a slow hash. */
export const tokenSchema = z.string().regex(/^[!-~]{16,200}$/, 'A token is 16 to 200 ASCII characters, with no space.');

/** What a quote source must show, if anything. Only its hash is kept. */
export class QuoteToken {
  readonly #hash: Setting<string | null>;

  constructor(db: Db) {
    this.#hash = new Setting(db, 'gateways.quote-token', z.string().nullable(), null);
  }

  get isRequired(): boolean {
    return this.#hash.get() !== null;
  }

  set(token: string | null): void {
    this.#hash.set(token && sha256(token));
  }

  admits(token: string): boolean {
    const hash = this.#hash.get();
    return hash === null || timingSafeEqual(Buffer.from(hash), Buffer.from(sha256(token)));
  }
}
