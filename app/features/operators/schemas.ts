import { z } from 'zod';
import { MIN_PASSPHRASE_LENGTH, ROLES } from '../../runtime/roles.ts';
import { requiredLine } from '../../runtime/typed-text.ts';

export const typedUsername = z.string().trim().toLowerCase().max(100);
export const typedPassphrase = z.string().max(1_000);
export const typedCode = z.string().trim().max(20);

export const username = typedUsername
  .regex(/^[a-z0-9][a-z0-9._@-]*$/, 'A username has letters, digits, dots, hyphens and @, with no spaces.')
  .refine((name) => name !== 'system', 'The username "system" is kept for the console itself.');
export const passphrase = typedPassphrase.min(
  MIN_PASSPHRASE_LENGTH,
  `A passphrase needs at least ${MIN_PASSPHRASE_LENGTH} characters.`,
);
export const roles = z
  .array(z.enum(ROLES))
  .min(1, 'Give the operator at least one role.')
  .transform((chosen) => ROLES.filter((role) => chosen.includes(role)))
  .refine((chosen) => chosen.length === 1 || !chosen.includes('read-only'), 'Read-only goes with no other role.');
export const profile = z.object({ username, name: requiredLine("the operator's name"), roles });
