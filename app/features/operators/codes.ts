// One-time codes by RFC 6238, with the settings that every authenticator takes: SHA-1, six digits, 30 seconds.

import { Secret, TOTP } from 'otpauth';
import { Refusal } from '../../runtime/refusal.ts';

export interface CodeOffer {
  /** In base 32. */
  readonly secret: string;
  readonly uri: string;
}

export function offerCodes(username: string): CodeOffer {
  const secret = new Secret({ size: 20 });
  return { secret: secret.base32, uri: new TOTP({ issuer: 'RPI Console', label: username, secret }).toString() };
}

/** The time step of a code that is right, give or take one step, and later than `lastStep`. */
export function stepOfCode(secret: string, code: string, nowMs: number, lastStep = -1): number {
  const totp = new TOTP({ secret });
  const token = code.replace(/\s/g, '');
  const offset = /^\d{6}$/.test(token) ? totp.validate({ token, timestamp: nowMs, window: 1 }) : null;
  if (offset === null) throw new Refusal("The one-time code is wrong. Check your device's clock, and try the next.");
  const step = totp.counter({ timestamp: nowMs }) + offset;
  if (step <= lastStep) throw new Refusal('That one-time code has been used. Wait for the next.');
  return step;
}
