import { z } from 'zod';
import { FIRST_YEAR, isDay } from '../../../runtime/calendar/days.ts';
import { fileHandleSchema } from '../../../runtime/files.ts';
import { line, passage, requiredLine, requiredPassage } from '../../../runtime/typed-text.ts';
import { VENUES } from './vocabulary.ts';

const MAX_PROSE = 10_000;
export const MAX_CONTACTS = 20;

export function prose(what: string): z.ZodString {
  return requiredPassage(what, MAX_PROSE);
}

export function optionalProse(what: string): z.ZodDefault<z.ZodString> {
  return passage(what, MAX_PROSE).default('');
}

export const id = z.int().positive();

export const day = z.string().refine(isDay, `Give a real date from ${FIRST_YEAR} on, as YYYY-MM-DD.`);

export const mpid = z
  .string()
  .trim()
  .regex(/^[A-Za-z0-9]{1,8}$/, 'An MPID is up to eight letters or digits, usually four letters.')
  .toUpperCase();

export const crd = z
  .string()
  .trim()
  .regex(/^0*[1-9]\d{0,8}$/, 'A CRD number is up to nine digits.')
  // Spreadsheets drop leading zeros, so they never tell two firms apart.
  .overwrite((digits) => digits.replace(/^0+/, ''));

export const party = z.object({ mpid, venue: z.enum(VENUES) });

export const firmReason = passage('the reason for going on', MAX_PROSE).optional();

export const username = z.string().max(100);

export const files = z.array(fileHandleSchema).max(50, 'Attach up to 50 files at a time.').default([]);

export function someFiles(refusal: string): typeof files {
  return files.refine((chosen) => chosen.length > 0, refusal);
}

export const email = line('the email address', 254)
  .refine((address) => /^$|^[^\s@]+@[^\s@]+$/.test(address), 'An email address has one @ and no spaces.')
  .default('');

export const clockTime = z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'Give a time of day as HH:MM.');

const contact = z.object({
  name: requiredLine("the contact's name"),
  title: line("the contact's title").default(''),
  email,
  phone: line('the phone number', 50).default(''),
});

export const profile = z.object({
  mpid,
  name: requiredLine("the firm's name"),
  division: line('the division').default(''),
  crd,
  address: passage('the address', 500).default(''),
  contacts: z.array(contact).max(MAX_CONTACTS, `A member has up to ${MAX_CONTACTS} contacts.`).default([]),
});
