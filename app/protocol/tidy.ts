/** Drops the padding and invisible marks that exports leave around a value. */
export function tidy(text: string): string {
  if (!/[^!-~]/.test(text)) return text;
  return text.replace(/[\0\u200B\u200E\u200F\u2060\uFEFF]/g, '').trim();
}
