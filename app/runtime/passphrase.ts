import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

interface Cost {
  readonly N: number;
  readonly r: number;
  readonly p: number;
}

/** One of the equally strong settings that OWASP lists. Each hash names its own, so this can rise later. */
const COST: Cost = { N: 2 ** 15, r: 8, p: 3 };
const KEY_BYTES = 32;

/** Stands in for an account that does not exist, so that a wrong name takes as long as a wrong passphrase. */
const DECOY = format(COST, randomBytes(16), randomBytes(KEY_BYTES));

export async function hashPassphrase(passphrase: string): Promise<string> {
  const salt = randomBytes(16);
  return format(COST, salt, await derive(passphrase, salt, COST));
}

export async function matchesPassphrase(passphrase: string, hash: string = DECOY): Promise<boolean> {
  const [, N, r, p, salt = '', key = ''] = hash.split('$');
  const derived = await derive(passphrase, Buffer.from(salt, 'base64'), { N: Number(N), r: Number(r), p: Number(p) });
  return timingSafeEqual(derived, Buffer.from(key, 'base64'));
}

function format({ N, r, p }: Cost, salt: Buffer, key: Buffer): string {
  return ['scrypt', N, r, p, salt.toString('base64'), key.toString('base64')].join('$');
}

function derive(passphrase: string, salt: Buffer, cost: Cost): Promise<Buffer> {
  const options = { ...cost, maxmem: 256 * cost.N * cost.r };
  return new Promise((resolve, reject) => {
    // Keyboards and systems compose accents differently.
    scrypt(passphrase.normalize('NFKC'), salt, KEY_BYTES, options, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}
