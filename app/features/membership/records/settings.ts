import { z } from 'zod';
import { line, passage } from '../../../runtime/typed-text.ts';
import type { Db } from '../../../store/database.ts';
import { Setting } from '../../../store/settings.ts';
import { clockTime, email } from './inputs.ts';
import { type Safeguards, VENUES } from './vocabulary.ts';

export const letterhead = z.object({
  /** Empty for the venue's legal name. */
  name: line("the exchange's name").default(''),
  department: line('the department').default(''),
  address: passage('the address', 300).default(''),
  phone: line('the phone number', 50).default(''),
  email,
  /** Where appeals go, if not to `address` and `email`. */
  appealAddress: passage('the address for appeals', 300).default(''),
  appealEmail: email,
  /** Eastern, on the last day. */
  appealHour: clockTime.default('23:59'),
});
export type Letterhead = z.output<typeof letterhead>;

const isOn = z.boolean().default(false);
const safeguards = z.object({ secondApproval: isOn, panelVotes: isOn, firmReason: isOn, principalChecklist: isOn });

export type Settings = ReturnType<typeof openSettings>;

export function openSettings(db: Db) {
  return {
    letterheads: new Setting(db, 'letterheads', z.partialRecord(z.enum(VENUES), letterhead), {}),
    safeguards: new Setting<Safeguards>(db, 'review-safeguards', safeguards, safeguards.parse({})),
    /** Pairs of a username and a title. */
    titles: new Setting(db, 'operator-titles', z.array(z.tuple([z.string(), z.string()])), []),
  } as const;
}
