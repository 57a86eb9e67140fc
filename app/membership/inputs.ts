import { z } from 'zod';
import { fileHandleSchema } from '../host/files.ts';
import { FIRST_YEAR, isDay } from './calendar/days.ts';
import { VENUES } from './terms.ts';

const MAX_PROSE = 10_000;
export const MAX_CONTACTS = 20;

/** Typed text of at most `most` characters. `what` names it in a refusal: `the reasons`. */
function optionalText(what: string, most: number): z.ZodType<string, string | undefined> {
  return z
    .string()
    .trim()
    .max(most, `Shorten ${what} to ${most.toLocaleString('en-US')} characters.`)
    .overwrite((typed) => typed.toWellFormed())
    .default('');
}

export function text(what: string, most = 200): z.ZodType<string, string | undefined> {
  return optionalText(what, most).refine((typed) => typed !== '', `Give ${what}.`);
}

export function prose(what: string): z.ZodType<string, string | undefined> {
  return text(what, MAX_PROSE);
}

export function optionalProse(what: string): z.ZodType<string, string | undefined> {
  return optionalText(what, MAX_PROSE);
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

export const username = z.string().max(100);

export const files = z.array(fileHandleSchema).max(50, 'Attach up to 50 files at a time.').default([]);

export function someFiles(refusal: string): typeof files {
  return files.refine((chosen) => chosen.length > 0, refusal);
}

const contact = z.object({
  name: text("the contact's name"),
  title: optionalText("the contact's title", 200),
  email: optionalText('the email address', 254).refine(
    (address) => /^$|^[^\s@]+@[^\s@]+$/.test(address),
    'An email address has one @ and no spaces.',
  ),
  phone: optionalText('the phone number', 50),
});

export const profile = z.object({
  mpid,
  name: text("the firm's name"),
  division: optionalText('the division', 200),
  crd,
  address: optionalText('the address', 500),
  contacts: z.array(contact).max(MAX_CONTACTS, `A member has up to ${MAX_CONTACTS} contacts.`).default([]),
});
