import { isDeepStrictEqual } from 'node:util';
import { Refusal } from '../../../runtime/refusal.ts';
import { TITLE_SET } from '../records/people.ts';
import type { Letterhead } from '../records/settings.ts';
import type { WriteScope } from '../records/store.ts';
import type { Safeguards, VenueName } from '../records/vocabulary.ts';

export function setLetterhead(
  { settings, audit }: WriteScope,
  input: Letterhead & { readonly venue: VenueName },
): void {
  const { venue, ...letterhead } = input;
  const all = settings.letterheads.get();
  if (isDeepStrictEqual(all[venue], letterhead)) return;
  settings.letterheads.set({ ...all, [venue]: letterhead });
  audit('notices', 'letterhead.set', input);
}

export function setSafeguards({ settings, audit }: WriteScope, changes: Partial<Safeguards>): void {
  const before = settings.safeguards.get();
  const now = { ...before, ...changes };
  if (isDeepStrictEqual(before, now)) return;
  settings.safeguards.set(now);
  audit('notices', 'review-safeguards.set', { before, now });
}

/** An empty title returns the operator to that of their role. */
export function setTitle(scope: WriteScope, { username, title }: Readonly<Record<'username' | 'title', string>>): void {
  if (!scope.operators.find(username)) throw new Refusal(`There is no operator "${username}".`);
  const titles = new Map(scope.settings.titles.get());
  const before = { title: titles.get(username) ?? '' };
  if (before.title === title) return;
  scope.settings.titles.set([...titles.set(username, title)]);
  scope.audit(`operator:${username}`, TITLE_SET, { before, now: { title } });
}
