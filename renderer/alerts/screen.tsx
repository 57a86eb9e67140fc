import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useCallback } from 'react';
import type { AlertRow } from '../../app/features/surveillance/alerts.ts';
import { ALERT_KINDS, ALERT_NAMES, ALERT_STATES } from '../../app/features/surveillance/vocabulary.ts';
import { call } from '../api/client.ts';
import { useStatus } from '../api/status.ts';
import { COUNT } from '../kit/columns.ts';
import { Checkbox, type Choice, Select } from '../kit/fields.tsx';
import { EmptyState } from '../kit/notice.tsx';
import { PagedGrid } from '../kit/paged-grid.tsx';
import { Panel } from '../kit/panel.tsx';
import { select } from '../kit/selection.ts';
import { Splitter } from '../kit/splitter.tsx';
import { useIsWide } from '../kit/wide.ts';
import { FilterFields } from '../reports/filter-fields.tsx';
import { usePlace } from '../reports/scope.ts';
import { AlertPanel, STATE_NAMES } from './alert-panel.tsx';
import './alerts.css';
import { ScanButton } from './scan.tsx';
import { ThresholdsButton } from './thresholds.tsx';

const COLUMNS: ColDef<AlertRow>[] = [
  { field: 'id', headerName: 'No.', ...COUNT, initialWidth: 46 },
  { field: 'day', initialWidth: 88 },
  { field: 'kind', initialWidth: 208, valueFormatter: ({ data }) => (data ? ALERT_NAMES[data.kind] : '') },
  { field: 'member', initialWidth: 66 },
  { field: 'account', initialWidth: 90 },
  { field: 'state', initialWidth: 76, valueFormatter: ({ data }) => (data ? STATE_NAMES[data.state] : '') },
  { field: 'assignee', initialFlex: 1, minWidth: 76 },
  { field: 'summary', tooltip: true, initialFlex: 5, minWidth: 80 },
];

/** A narrow window leaves the summary to the panel beside the list. */
const NARROW_COLUMNS = COLUMNS.slice(0, -1);

const STATE_CHOICES = [
  ...ALERT_STATES.map((state): Choice<string> => [state, STATE_NAMES[state]]),
  ['all', 'All'] as const,
];
const KIND_CHOICES = [['', 'All'] as const, ...ALERT_KINDS.map((kind): Choice<string> => [kind, ALERT_NAMES[kind]])];

const idOf = (alert: AlertRow): string => String(alert.id);

export function AlertsScreen(): ReactNode {
  const isWide = useIsWide();
  const place = usePlace('alerts');
  const { params, filter, change } = place;
  const { state = 'open', kind = '', mine, alert } = params;
  const { username } = useStatus().operator;
  // As text, so that choosing an alert does not start the list again from the top.
  const question = JSON.stringify({
    filter,
    state: ALERT_STATES.find((each) => each === state),
    kind: ALERT_KINDS.find((each) => each === kind),
    assignee: mine && username,
  });
  const fetchPage = useCallback(
    (offset: number, limit: number) => call('surveillance.alerts', { ...JSON.parse(question), offset, limit }),
    [question],
  );

  return (
    <div className="screen alerts">
      <search className="filter-bar" aria-label="Which alerts">
        <Select label="State" choices={STATE_CHOICES} value={state} onChange={(chosen) => change({ state: chosen })} />
        <Select label="Kind" choices={KIND_CHOICES} value={kind} onChange={(chosen) => change({ kind: chosen })} />
        <FilterFields place={place} />
        <Checkbox label="Mine" checked={Boolean(mine)} onChange={(isOn) => change({ mine: isOn ? 'yes' : '' })} />
        <div className="row">
          <ScanButton place={place} />
          <ThresholdsButton />
        </div>
      </search>
      <Panel title="Alerts">
        <PagedGrid
          label="Alerts"
          layoutKey="alerts"
          empty="No alert matches. New ones appear here by themselves; to look at files or at past days again, choose Scan."
          columnDefs={isWide ? COLUMNS : NARROW_COLUMNS}
          rowId={idOf}
          fetchPage={fetchPage}
          topic="surveillance"
          selectedId={alert}
          onSelect={({ id, member }) => {
            select({ member });
            change({ alert: String(id) });
          }}
        />
      </Panel>
      {alert ? (
        <AlertPanel key={alert} id={Number(alert)} />
      ) : (
        <Panel title="Alert">
          <EmptyState title="No alert chosen">
            Choose one to see its evidence. An alert is a lead for a person: none disqualifies anyone.
          </EmptyState>
        </Panel>
      )}
      <Splitter layoutKey="alerts" label="Alerts" between="columns" span="2 / 3" />
    </div>
  );
}
