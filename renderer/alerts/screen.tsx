import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useCallback } from 'react';
import type { AlertRow } from '../../app/features/surveillance/alerts.ts';
import { ALERT_KINDS, ALERT_NAMES, ALERT_STATES, SEVERITIES } from '../../app/features/surveillance/vocabulary.ts';
import { call } from '../api/client.ts';
import { saveFile } from '../api/files.ts';
import { useStatus } from '../api/status.ts';
import { Button } from '../kit/button.tsx';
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
import { SEVERITY_NAMES, SeverityBadge } from './severity.tsx';
import { ThresholdsButton } from './thresholds.tsx';
import { BulkActions, TICK_COLUMN, TicksContext, useTicks } from './ticks.tsx';

const COLUMNS: ColDef<AlertRow>[] = [
  TICK_COLUMN,
  { field: 'id', headerName: 'No.', ...COUNT, initialWidth: 46 },
  { field: 'day', initialWidth: 82 },
  { field: 'severity', initialWidth: 74, cellRenderer: SeverityBadge },
  { field: 'kind', initialWidth: 208, valueFormatter: ({ data }) => (data ? ALERT_NAMES[data.kind] : '') },
  { field: 'member', initialWidth: 62 },
  { field: 'account', initialWidth: 66 },
  { field: 'state', initialWidth: 72, valueFormatter: ({ data }) => (data ? STATE_NAMES[data.state] : '') },
  { field: 'assignee', initialFlex: 1, minWidth: 66 },
  { field: 'summary', tooltip: true, initialFlex: 5, minWidth: 80 },
];

/** A narrow window leaves the summary to the panel beside the list. */
const NARROW_COLUMNS = COLUMNS.slice(0, -1);

const STATE_CHOICES = [
  ...ALERT_STATES.map((state): Choice<string> => [state, STATE_NAMES[state]]),
  ['all', 'All'] as const,
];
const KIND_CHOICES = [['', 'All'] as const, ...ALERT_KINDS.map((kind): Choice<string> => [kind, ALERT_NAMES[kind]])];

const SEVERITY_CHOICES = [
  ['', 'All'] as const,
  ...SEVERITIES.toReversed().map((each): Choice<string> => [each, SEVERITY_NAMES[each]]),
];

const idOf = (alert: AlertRow): string => String(alert.id);

export function AlertsScreen(): ReactNode {
  const isWide = useIsWide();
  const place = usePlace('alerts');
  const { params, filter, change } = place;
  const { state = 'open', kind = '', severity = '', mine, alert } = params;
  const { username } = useStatus().operator;
  // As text, so that choosing an alert does not start the list again from the top.
  const question = JSON.stringify({
    filter,
    state: ALERT_STATES.find((each) => each === state),
    kind: ALERT_KINDS.find((each) => each === kind),
    severity: SEVERITIES.find((each) => each === severity),
    assignee: mine && username,
  });
  const fetchPage = useCallback(
    (offset: number, limit: number) => call('surveillance.alerts', { ...JSON.parse(question), offset, limit }),
    [question],
  );
  const ticks = useTicks(question);
  const exportCsv = async (): Promise<void> =>
    saveFile(await call('surveillance.export', ticks.ids.length > 0 ? { ids: ticks.ids } : JSON.parse(question)));

  return (
    <div className="screen alerts">
      <search className="filter-bar" aria-label="Which alerts">
        <Select label="State" choices={STATE_CHOICES} value={state} onChange={(chosen) => change({ state: chosen })} />
        <Select label="Kind" choices={KIND_CHOICES} value={kind} onChange={(chosen) => change({ kind: chosen })} />
        <Select
          label="Severity"
          choices={SEVERITY_CHOICES}
          value={severity}
          onChange={(chosen) => change({ severity: chosen })}
        />
        <FilterFields place={place} />
        <Checkbox label="Mine" checked={Boolean(mine)} onChange={(isOn) => change({ mine: isOn ? 'yes' : '' })} />
        <div className="row">
          <ScanButton place={place} />
          <ThresholdsButton />
        </div>
      </search>
      <Panel
        title="Alerts"
        actions={
          <>
            <BulkActions ticks={ticks} isDismissed={state === 'dismissed'} fetchPage={fetchPage} />
            <Button onPress={exportCsv}>Export CSV</Button>
          </>
        }
      >
        <TicksContext value={ticks}>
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
            onCellKeyDown={({ data, event }) => {
              if (data && event instanceof KeyboardEvent && event.key === ' ') ticks.toggle(data.id);
            }}
          />
        </TicksContext>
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
