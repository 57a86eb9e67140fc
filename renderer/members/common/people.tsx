import { createContext, type ReactNode, use } from 'react';
import { type Person, type PersonHistory, personAt } from '../../../app/features/membership/records/vocabulary.ts';
import type { Operator } from '../../../app/runtime/roles.ts';
import { useQuery } from '../../api/use-query.ts';
import { dayAndTime } from '../../kit/format.ts';

const Operators = createContext<readonly Operator[]>([]);
const Histories = createContext<Readonly<Record<string, PersonHistory>>>({});

/** Records hold usernames. Inside this, screens can show names. */
export function WithPeople({ children }: { readonly children: ReactNode }): ReactNode {
  const { data: histories = {} } = useQuery('membership.people', undefined, { topics: ['membership', 'operators'] });
  return (
    <Operators value={useQuery('operators.list').data ?? []}>
      <Histories value={histories}>{children}</Histories>
    </Operators>
  );
}

export function usePeople(): readonly Operator[] {
  return use(Operators);
}

/** Give the time of anything done in the past, so that a renaming does not rewrite it. */
export function usePersonAt(): (username: string, time?: string) => Person {
  const histories = use(Histories);
  return (username, time) => {
    const history = Object.hasOwn(histories, username) ? histories[username] : undefined;
    if (!history) return { name: username, title: '' };
    return time ? personAt(history, time) : history;
  };
}

export function useNameOf(): (username: string, time?: string) => string {
  const personOf = usePersonAt();
  return (username, time) => personOf(username, time).name;
}

interface RemarkProps {
  readonly label: string;
  readonly author: string;
  readonly time: string;
  readonly children: string;
}

/** What someone wrote, under their name. */
export function Remark({ label, author, time, children }: RemarkProps): ReactNode {
  const nameOf = useNameOf();
  return (
    <div className="remark">
      <small>
        <strong>{label}</strong> · {nameOf(author, time)} · {dayAndTime(time)}
      </small>
      <p className="typed">{children}</p>
    </div>
  );
}
