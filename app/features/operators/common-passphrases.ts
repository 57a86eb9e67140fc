// A job, since unpacking the list would hold up matching.

import { dictionary } from '@zxcvbn-ts/language-common';

const COMMON = new Set(dictionary['passwords-common']);

/** Whether it is a common password or the username, even if repeated, or with digits and marks around it. */
export function isCommon({ passphrase, username }: { passphrase: string; username: string }): boolean {
  const whole = passphrase.normalize('NFKC').toLowerCase().replace(/\s/g, '');
  const bare = /^\P{L}{0,6}(\p{L}(?:.*\p{L})?)\P{L}{0,6}$/u.exec(whole)?.[1] ?? '';
  const forms = [whole, whole.replace(/[^\p{L}\d]/gu, ''), bare];
  const units = forms.filter((form) => form !== '').flatMap((form) => [form, form.replace(/^(.+?)\1+$/u, '$1')]);
  return whole === '' || units.some((unit) => COMMON.has(unit) || unit === username || unit.length <= 3);
}
