import type { Db, Statement } from '../../../store/database.ts';

export type Statements<Texts> = Record<keyof Texts, Statement>;

export function prepareAll<Texts extends Readonly<Record<string, string>>>(db: Db, texts: Texts): Statements<Texts> {
  return Object.fromEntries(Object.entries(texts).map(([name, sql]) => [name, db.prepare(sql)])) as Statements<Texts>;
}
