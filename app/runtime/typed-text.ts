// What people type or paste into a record. `what` names the field in a refusal: `the reasons`.
import { z } from 'zod';

const BREAK = /[\p{Cc}\p{Zl}\p{Zp}]/u;

/** Any number of lines. */
export function passage(what: string, most: number): z.ZodString {
  return z
    .string(`Give ${what}.`)
    .trim()
    .max(most, `Shorten ${what} to ${most.toLocaleString('en-US')} characters.`)
    .overwrite((typed) => typed.toWellFormed());
}

/** A name or a title. One that wraps in a spreadsheet's cell is joined, so that it reads alike wherever it is shown. */
export function line(what: string, most = 200): z.ZodString {
  return passage(what, most)
    .overwrite((typed) => typed.replace(/\s+/g, (gap) => (BREAK.test(gap) ? ' ' : gap)))
    .refine((typed) => !BREAK.test(typed), `Retype ${what}, which holds an unprintable character.`);
}

export function requiredPassage(what: string, most: number): z.ZodString {
  return passage(what, most).min(1, `Give ${what}.`);
}

export function requiredLine(what: string, most = 200): z.ZodString {
  return line(what, most).min(1, `Give ${what}.`);
}
