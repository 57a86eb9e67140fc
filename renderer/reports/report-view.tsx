import type { ReactNode } from 'react';
import type { ReportDocument } from '../../app/features/reports/present/document.ts';
import type { FigureTable } from '../../app/features/reports/present/vocabulary.ts';
import { Tabs } from '../kit/tabs.tsx';
import { ChartPanel } from './figure-chart.tsx';
import { FigureGrid, type OnDrill } from './figure-grid.tsx';
import { ImportConsolidated } from './import-consolidated.tsx';

interface ReportViewProps {
  readonly report: ReportDocument;
  readonly tab: string;
  readonly onTab: (tab: string) => void;
  readonly onDrill: OnDrill;
  readonly status: ReactNode;
}

export function ReportView({ report, tab, onTab, onDrill, status }: ReportViewProps): ReactNode {
  const { headlines, charts, tables, by } = report;
  const grid = (table: FigureTable): ReactNode => <FigureGrid key={table.name} table={table} onDrill={onDrill} />;
  const sections: [id: string, title: string, content: ReactNode][] = [
    [
      'summary',
      'Summary',
      <>
        <div className="report-totals">
          {headlines.map(([label, value]) => (
            <button key={label} type="button" className="panel" onClick={() => onDrill(label, {})}>
              <small>{label}</small> <strong>{value}</strong>
            </button>
          ))}
        </div>
        {charts.map((chart) => (
          <ChartPanel key={chart.title} chart={chart} onDrill={onDrill} remedy={chart.note && <ImportConsolidated />} />
        ))}
        {grid(tables.summary[by])}
      </>,
    ],
    ['sizes', 'Order size', tables.sizes.map(grid)],
    ['improvement', 'Improvement', tables.improvement.map(grid)],
    ['firms', 'Firms', tables.firms.map(grid)],
    ['mark-outs', 'Mark-outs', tables.markOuts.map(grid)],
    [
      'market',
      'Volume and market quality',
      <>
        {grid(tables.charted)}
        <FigureGrid table={tables.correlations} onDrill={onDrill} actions={<ImportConsolidated />} />
      </>,
    ],
    [
      'rli',
      'RLI time on',
      <FigureGrid
        key="rli"
        table={tables.rli}
        onDrill={onDrill}
        empty="The RLI was never on for any length of time. Widen the range, or open a file that has times."
      />,
    ],
  ];
  return (
    <Tabs
      label="Parts of the report"
      selected={sections.some(([id]) => id === tab) ? tab : 'summary'}
      onSelect={onTab}
      actions={status}
      tabs={sections.map(([id, title, content]) => ({
        id,
        title,
        content: <div className={`report-part ${id}-part`}>{content}</div>,
      }))}
    />
  );
}
