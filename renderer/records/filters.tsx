import type { ReactNode } from 'react';
import type { InputOf } from '../../app/main/host/api.ts';
import { useQuery } from '../api/use-query.ts';
import { Button } from '../kit/button.tsx';
import { Checkbox, type Choice, SearchField, Select, TextField } from '../kit/fields.tsx';

export type Filter = InputOf<'records.exportCsv'>;

export const NO_FILTER: Filter = { search: '', hidesAnchors: true };

interface FiltersProps {
  readonly filter: Filter;
  readonly onChange: (filter: Filter) => void;
}

export function Filters({ filter, onChange }: FiltersProps): ReactNode {
  const { actors = [], actions = [] } = useQuery('records.choices').data ?? {};
  const operators = actors.map((actor): Choice<string> => [actor, actor === 'system' ? 'The console' : actor]);
  const set = (field: 'day' | 'actor' | 'action') => (value: string) =>
    onChange({ ...filter, [field]: value || undefined });
  return (
    <div className="row trail-filters">
      <TextField label="Day" hideLabel type="date" max="9999-12-31" value={filter.day ?? ''} onChange={set('day')} />
      <Select
        label="Operator"
        hideLabel
        choices={[['', 'Every operator'], ...operators]}
        value={filter.actor ?? ''}
        onChange={set('actor')}
      />
      <Select
        label="Action"
        hideLabel
        choices={[['', 'Every action'], ...actions]}
        value={filter.action ?? ''}
        onChange={set('action')}
      />
      <SearchField
        label="Search the trail"
        maxLength={200}
        value={filter.search}
        onChange={(search) => onChange({ ...filter, search })}
      />
      <Checkbox
        label="Anchors"
        checked={!filter.hidesAnchors}
        onChange={(shown) => onChange({ ...filter, hidesAnchors: !shown })}
      />
      <Button onPress={() => onChange(NO_FILTER)}>Clear</Button>
    </div>
  );
}
