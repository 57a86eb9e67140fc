import type { ReactNode } from 'react';
import { Button, Header, Menu, MenuItem, MenuSection, MenuTrigger, Popover } from 'react-aria-components';
import { RULEBOOKS } from '../../engine/rulebooks.ts';
import { call } from '../api/client.ts';
import { useQuery } from '../api/use-query.ts';
import { plural, timeOfDay } from '../kit/format.ts';
import { showInstead } from './open.ts';

export function DaysMenu(): ReactNode {
  return (
    <Dropdown label="Journal day">
      <Days />
    </Dropdown>
  );
}

export function ExamplesMenu(): ReactNode {
  return (
    <Dropdown label="Examples">
      <Examples />
    </Dropdown>
  );
}

/** Its content exists only while it is open, and so asks the host afresh each time. */
function Dropdown({ label, children }: { readonly label: string; readonly children: ReactNode }): ReactNode {
  return (
    <MenuTrigger>
      <Button className="button">
        {label} <span aria-hidden="true">▾</span>
      </Button>
      <Popover className="replay-menu" placement="bottom start" maxHeight={460}>
        {children}
      </Popover>
    </MenuTrigger>
  );
}

function Days(): ReactNode {
  const { data: days } = useQuery('investigation.days');
  if (!days) return null;
  return (
    <Menu
      onAction={(dayId) => showInstead(call('investigation.openDay', { dayId: Number(dayId) }))}
      renderEmptyState={() => 'The journal is empty until the first order or quote.'}
    >
      {days.map(({ id, day, rulebook, commands, isRunning, openedAt }) => (
        <MenuItem key={id} id={id} textValue={day}>
          <span>
            {day}
            {isRunning
              ? ' (today)'
              : days.some((other) => other.day === day && other.id !== id) && ` from ${timeOfDay(openedAt, 'seconds')}`}
          </span>{' '}
          <small>
            {rulebook} · {plural(commands, 'command')}
          </small>
        </MenuItem>
      ))}
    </Menu>
  );
}

function Examples(): ReactNode {
  const { data: examples } = useQuery('investigation.examples');
  if (!examples) return null;
  const newestFirst = [...Map.groupBy(examples, ({ rulebook }) => rulebook)].sort(([a], [b]) => yearOf(b) - yearOf(a));
  return (
    <Menu onAction={(name) => showInstead(call('investigation.openExample', { name: String(name) }))}>
      {newestFirst.map(([rulebook, some]) => (
        <MenuSection key={rulebook}>
          <Header>
            {RULEBOOKS[rulebook].venue} Rule {RULEBOOKS[rulebook].rule} ({rulebook})
          </Header>
          {some.map(({ name }) => (
            <MenuItem key={name} id={name}>
              {name}
            </MenuItem>
          ))}
        </MenuSection>
      ))}
    </Menu>
  );
}

function yearOf(rulebook: keyof typeof RULEBOOKS): number {
  return Number(/\d{4}/.exec(RULEBOOKS[rulebook].filing));
}
