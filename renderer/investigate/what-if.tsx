import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useMemo, useState } from 'react';
import {
  type Comparison,
  changeOf,
  type Difference,
  MEASURES,
  type Result,
} from '../../app/features/investigation/compare/vocabulary.ts';
import type { RulebookName } from '../../engine/rulebooks.ts';
import { call } from '../api/client.ts';
import { createStore, useStore } from '../api/store.ts';
import { Button } from '../kit/button.tsx';
import { Select } from '../kit/fields.tsx';
import { formatCount, formatMoney, plural, timeOfDay } from '../kit/format.ts';
import { Grid } from '../kit/grid.tsx';
import { EmptyState } from '../kit/notice.tsx';
import { RULEBOOK_CHOICES } from '../kit/rulebooks.ts';
import { destinationOf, go, goExplain } from './cursor.ts';
import type { OpenInvestigation } from './open.ts';

/** Kept while other tabs are looked at, since a long day takes a while to run twice. */
const latest = createStore<{ readonly id: string; readonly comparison: Comparison } | undefined>(undefined);

const seqOf = (row: Difference): string => String(row.seq);

/** The same flow under another rulebook. */
export function WhatIf({ open: { id, summary } }: { readonly open: OpenInvestigation }): ReactNode {
  const kept = useStore(latest);
  const comparison = kept?.id === id ? kept.comparison : undefined;
  const choices = RULEBOOK_CHOICES.filter(([name]) => name !== summary.rulebook);
  const [against, setAgainst] = useState<RulebookName>(
    comparison?.against.rulebook ?? (summary.rulebook === 'byx-2025' ? 'byx-2018' : 'byx-2025'),
  );

  if (summary.mode !== 'orders') {
    return (
      <EmptyState title="No orders to run">
        Market data holds none. Open a session file, a FIX log or a journal day.
      </EmptyState>
    );
  }
  return (
    <>
      <div className="row lead">
        <span>{summary.rulebook} against</span>
        <Select label="The other rulebook" hideLabel choices={choices} value={against} onChange={setAgainst} />
        <Button
          variant="primary"
          onPress={async () => latest.set({ id, comparison: await call('investigation.whatIf', { id, against }) })}
        >
          Compare
        </Button>
      </div>
      {comparison ? (
        <Sides comparison={comparison} />
      ) : (
        <EmptyState title="Run the same flow under other rules">Choose a rulebook and press Compare.</EmptyState>
      )}
    </>
  );
}

function Sides({
  comparison: { base, against, differences, differing },
}: {
  readonly comparison: Comparison;
}): ReactNode {
  const columns = useMemo((): ColDef<Difference>[] => {
    const side = (field: 'base' | 'against', headerName: string): ColDef<Difference> => ({
      colId: field,
      headerName,
      initialFlex: 1,
      wrapText: true,
      autoHeight: true,
      cellClass: 'wrapped',
      valueGetter: ({ data }) => data && resultText(data[field]),
    });
    return [
      {
        field: 'seq',
        headerName: 'When',
        initialWidth: 94,
        tooltip: ({ data }) => data?.command,
        valueFormatter: ({ data }) => (data?.time ? timeOfDay(data.time) : `step ${data?.seq}`),
      },
      { field: 'order', initialWidth: 80, tooltip: ({ data }) => data?.command },
      side('base', base.rulebook),
      side('against', against.rulebook),
    ];
  }, [base, against]);
  return (
    <>
      <div className="lead">
        <table className="table" aria-label="Totals">
          <thead>
            <tr>
              <th>
                {plural(differing, 'command')} would fare differently
                {differing > differences.length && ` (${formatCount(differences.length)} listed)`}
              </th>
              <th className="number">{base.rulebook}</th>
              <th className="number">{against.rulebook}</th>
              <th className="number">Change</th>
            </tr>
          </thead>
          <tbody>
            {MEASURES.map(([key, title]) => (
              <tr key={key}>
                <td>{title}</td>
                <td className="number">{figure(base[key])}</td>
                <td className="number">{figure(against[key])}</td>
                <td className="number">{changeText(base[key], against[key])}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Grid
        label="Differences"
        layoutKey="replay-what-if"
        empty="Every fill and reject is the same. Try another rulebook."
        columnDefs={columns}
        rowData={differences as Difference[]}
        rowId={seqOf}
        onSelect={(row) => go(destinationOf(row))}
        onOpen={goExplain}
      />
    </>
  );
}

function figure(value: number | string): string {
  return typeof value === 'number' ? formatCount(value) : formatMoney(value);
}

function changeText(base: number | string, against: number | string): string {
  return changeOf(base, against).replace(/[\d.]+/, (size) => figure(typeof base === 'number' ? Number(size) : size));
}

function resultText({ text, improvement }: Result): string {
  return Number(improvement) > 0 ? `${text} (improved ${formatMoney(improvement)})` : text;
}
