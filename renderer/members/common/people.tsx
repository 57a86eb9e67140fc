import { createContext, type ReactNode, use } from 'react';
import type { Operator } from '../../../app/runtime/roles.ts';
import { useQuery } from '../../api/use-query.ts';
import { dayAndTime } from '../../kit/format.ts';

const Operators = createContext<readonly Operator[]>([]);

/** Records hold usernames. Inside this, screens can show names. */
export function WithPeople({ children }: { readonly children: ReactNode }): ReactNode {
  return <Operators value={useQuery('operators.list').data ?? []}>{children}</Operators>;
}

export function usePeople(): readonly Operator[] {
  return use(Operators);
}

export function useNameOf(): (username: string) => string {
  const people = usePeople();
  return (username) => people.find((person) => person.username === username)?.name ?? username;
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
        <strong>{label}</strong> · {nameOf(author)} · {dayAndTime(time)}
      </small>
      <p className="typed">{children}</p>
    </div>
  );
}
