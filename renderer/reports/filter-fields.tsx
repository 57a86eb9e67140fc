import { type ComponentProps, type ReactNode, useState } from 'react';
import { canonicalSymbol } from '../../app/protocol/symbology.ts';
import { VENUES } from '../../app/replay/filter/vocabulary.ts';
import { Button } from '../kit/button.tsx';
import { type Choice, Select, TextField } from '../kit/fields.tsx';
import './filter-fields.css';
import type { Place } from './scope.ts';

const VENUE_CHOICES: Choice<string>[] = [['', 'All'], ...VENUES.map((venue): Choice<string> => [venue, venue])];

/** The range of days, symbol, member and venue, as reports and alerts both take them. */
export function FilterFields({ place: { filter, params, change } }: { readonly place: Place }): ReactNode {
  // MPIDs are in capitals. Names in a file may be anything.
  const named = (text: string): string =>
    params.source || text !== text.toLowerCase() ? text.trim() : text.trim().toUpperCase();
  const none = { from: '', to: '', symbol: '', member: '', venue: '' };
  return (
    <>
      <SettledField label="From" type="date" value={filter.from} onSettle={(from) => change({ from })} />
      <SettledField label="To" type="date" value={filter.to} onSettle={(to) => change({ to })} />
      <SettledField
        label="Symbol"
        value={filter.symbol}
        onSettle={(text) => change({ symbol: text === text.toLowerCase() ? canonicalSymbol(text) : text.trim() })}
      />
      <SettledField label="Member" value={filter.member} onSettle={(text) => change({ member: named(text) })} />
      <Select
        label="Venue"
        choices={VENUE_CHOICES}
        value={filter.venue ?? ''}
        onChange={(venue) => change({ venue })}
      />
      {Object.values(filter).some(Boolean) && (
        <Button variant="quiet" onPress={() => change(none)}>
          Clear
        </Button>
      )}
    </>
  );
}

interface SettledFieldProps extends ComponentProps<typeof TextField> {
  readonly onSettle: (value: string) => void;
}

/** Reports its text on Enter, on blur and when a date is complete, so half-typed text is never sent. */
function SettledField({ value = '', onSettle, ...field }: SettledFieldProps): ReactNode {
  const [draft, setDraft] = useState<string>();
  function settle(text = draft): void {
    if (text !== undefined && text !== value) onSettle(text);
    setDraft(undefined);
  }
  return (
    <TextField
      {...field}
      placeholder="All"
      maxLength={200}
      value={draft ?? value}
      onChange={(text) => {
        setDraft(text);
        if (field.type === 'date' && /^[12]\d{3}-/.test(text)) onSettle(text);
      }}
      onBlur={() => settle()}
      onKeyDown={({ key }) => key === 'Enter' && settle()}
    />
  );
}
