import type { Operator, Role } from '../../../runtime/roles.ts';
import type { Db } from '../../../store/database.ts';
import { Operators } from '../../../store/operators.ts';
import type { Decision } from './records.ts';
import type { Settings } from './settings.ts';
import { type Person, type PersonHistory, personAt } from './vocabulary.ts';

export const TITLE_SET = 'operator.title-set';

/** For an operator who has been given no title. The first that applies is used. */
const ROLE_TITLES: readonly (readonly [Role, string])[] = [
  ['cro', 'Chief Regulatory Officer'],
  ['coo', 'Chief Operating Officer'],
  ['officer', 'Officer'],
  ['reviewer', 'Reviewer'],
];

type Account = Pick<Operator, 'name' | 'roles'> & { readonly title: string };

/**
 * Who an operator was at any moment. Records hold usernames, and the audit trail holds every change of name, role and
 * title, so a renaming leaves the past as it was, including what version 1.0 recorded.
 */
export class People {
  readonly #db: Db;
  readonly #titles: Settings['titles'];

  constructor(db: Db, titles: Settings['titles']) {
    this.#db = db;
    this.#titles = titles;
  }

  now(username: string): Person {
    return personOf(this.#account(username));
  }

  at(username: string, time: string): Person {
    return personAt(this.historyOf(username), time);
  }

  historyOf(username: string): PersonHistory {
    const changes = this.#db
      .prepare<[string, string], { time: string; detail: string }>(
        `SELECT time, detail FROM audit_trail
         WHERE subject = ? AND action IN ('operator.changed', ?) AND json_valid(detail) ORDER BY seq DESC`,
      )
      .all(`operator:${username}`, TITLE_SET);
    let account = this.#account(username);
    const now = personOf(account);
    const former = changes.map(({ time, detail }) => {
      account = { ...account, ...JSON.parse(detail).before };
      return { ...personOf(account), until: time };
    });
    return { ...now, former: former.reverse() };
  }

  /** By username. */
  everyone(): Record<string, PersonHistory> {
    return Object.fromEntries(
      new Operators(this.#db).list().map(({ username }) => [username, this.historyOf(username)]),
    );
  }

  /** When the decision was entered, which the trail alone holds. */
  timeOf({ id, mpid }: Decision): string | undefined {
    return this.#db
      .prepare<[string, number], string>(
        `SELECT time FROM audit_trail WHERE subject = ? AND iif(json_valid(detail), detail ->> 'decision', NULL) = ?
         ORDER BY seq LIMIT 1`,
      )
      .pluck()
      .get(`member:${mpid}`, id);
  }

  #account(username: string): Account {
    const { name = username, roles = [] } = new Operators(this.#db).find(username) ?? {};
    return { name, roles, title: new Map(this.#titles.get()).get(username) ?? '' };
  }
}

function personOf({ name, roles, title }: Account): Person {
  return { name, title: title || (ROLE_TITLES.find(([role]) => roles.includes(role))?.[1] ?? '') };
}
