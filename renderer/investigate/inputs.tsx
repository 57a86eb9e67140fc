import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useCallback } from 'react';
import type { GapRow } from '../../app/features/investigation/audit/findings.ts';
import { call } from '../api/client.ts';
import { Button } from '../kit/button.tsx';
import { TIME } from '../kit/columns.ts';
import { dayAndTime, plural } from '../kit/format.ts';
import { Notice } from '../kit/notice.tsx';
import { PagedGrid } from '../kit/paged-grid.tsx';
import { type Fact, Facts, Scroller } from '../kit/panel.tsx';
import { hrefOf } from '../kit/route.ts';
import { go } from './cursor.ts';
import { chooseFiles, type OpenInvestigation } from './open.ts';
import { ReadAgain } from './read-again.tsx';
import { leftOutText } from './words.ts';

const noOf = (row: GapRow): string => String(row.no);

const GAP_COLUMNS: ColDef<GapRow>[] = [
  { field: 'time', headerName: 'Gap at', ...TIME },
  {
    field: 'line',
    headerName: 'Where',
    initialWidth: 130,
    valueGetter: ({ data }) => data && `${data.file}, line ${data.line}`,
    tooltip: true,
  },
  { field: 'text', headerName: 'What is missing', initialFlex: 1, tooltip: true },
];

/** What was read, what was presumed in reading it, and what is missing from it. */
export function Inputs({ open }: { readonly open: OpenInvestigation }): ReactNode {
  const { id, summary, chosen, archived, dayId } = open;
  const { files, warnings, gaps, steps, trades, volume, firstTime, lastTime } = summary;
  const fetchPage = useCallback(
    (offset: number, limit: number) => call('investigation.gaps', { id, offset, limit }),
    [id],
  );
  const facts: Fact[] = [
    [
      'Read',
      <span key="files" className="typed">
        {files.map(({ name, format }) => `${name}: ${format}`).join('\n') || open.title}
      </span>,
    ],
    ['Span', firstTime ? `${dayAndTime(firstTime)} to ${dayAndTime(lastTime)}` : 'No times are given'],
    ['Holds', `${plural(steps, 'step')}, ${plural(trades, 'trade')}, ${plural(volume, 'share')}`],
    ['Left out', dayId === undefined ? leftOutText(summary.counts) : undefined],
  ];
  return (
    <>
      <Scroller>
        <Facts facts={facts} />
        {warnings.map((text) => (
          <Notice key={text} tone="warning">
            {text}
          </Notice>
        ))}
        {dayId === undefined && (
          <div className="row">
            {chosen.length > 0 && !archived && <Button onPress={() => chooseFiles(open)}>Add a file…</Button>}
            <a href={hrefOf('reports', { source: id })}>Report on these files</a>
            <a href={hrefOf('alerts', { source: id })}>Scan them for alerts</a>
          </div>
        )}
        {chosen.length > 0 && !archived && <ReadAgain current={open} />}
      </Scroller>
      {gaps > 0 && (
        <PagedGrid
          label="Gaps"
          layoutKey="replay-gaps"
          empty="No gap."
          columnDefs={GAP_COLUMNS}
          rowId={noOf}
          fetchPage={fetchPage}
          onSelect={({ seq }) => go({ target: { kind: 'seq', seq } })}
        />
      )}
    </>
  );
}
