import { type ReactNode, useState } from 'react';
import { type Drill, EXPORT_FORMATS, PERIODS } from '../../app/features/reports/statistics/vocabulary.ts';
import { call } from '../api/client.ts';
import { saveFile } from '../api/files.ts';
import { useQuery } from '../api/use-query.ts';
import { Button } from '../kit/button.tsx';
import { type Choice, Select } from '../kit/fields.tsx';
import { plural } from '../kit/format.ts';
import { EmptyState, Notice } from '../kit/notice.tsx';
import { hrefOf } from '../kit/route.ts';
import { FilterFields } from './filter-fields.tsx';
import { ReportView } from './report-view.tsx';
import './reports.css';
import { type Scope, sourceChoices, useOpenedSets, usePlace } from './scope.ts';
import { Trades } from './trades.tsx';

const PERIOD_CHOICES = PERIODS.map((period): Choice<string> => [period, `By ${period}`]);
const FORMAT_NAMES = { csv: 'CSV', xlsx: 'xlsx', pdf: 'PDF' } as const;

export function ReportsScreen(): ReactNode {
  const place = usePlace('reports');
  const { params, filter, change } = place;
  const sources = sourceChoices(useOpenedSets());
  const [edition, setEdition] = useState(0);
  const [chosen, setChosen] = useState<{ title: string; scope: Scope; drill: Drill }>();

  const { source } = params;
  const scope: Scope = { source, filter };
  // The host ignores `edition`. Changing it makes the screen query again.
  const request = { ...scope, by: PERIODS.find((period) => period === params.by), edition };
  const { data: report, error, isLoading } = useQuery('reports.report', request, { keepPrevious: true });
  const hasFigures = report && (report.tradingDays > 0 || report.tables.rli.rows.length > 0);

  return (
    <div className="screen reports" aria-busy={isLoading}>
      <search className="filter-bar" aria-label="What the report covers">
        <Select
          label="Source"
          choices={sources.some(([id]) => id === (source ?? '')) ? sources : [...sources, [source ?? '', 'Files']]}
          value={source ?? ''}
          onChange={(chosen) => change({ source: chosen })}
        />
        <FilterFields place={place} />
        <Select
          label="Rows"
          choices={PERIOD_CHOICES}
          value={request.by ?? report?.by ?? 'month'}
          onChange={(by) => change({ by })}
        />
        <div className="row">
          <Button onPress={() => setEdition(edition + 1)}>Refresh</Button>
          {EXPORT_FORMATS.map((format) => (
            <Button
              key={format}
              disabled={!hasFigures}
              onPress={async () => saveFile(await call('reports.export', { reportId: report?.reportId, format }))}
            >
              Export {FORMAT_NAMES[format]}
            </Button>
          ))}
        </div>
      </search>
      {error && <Notice tone="danger">{error}</Notice>}
      {source && report && report.cautions.length > 0 && <Notice tone="warning">{report.cautions.join(' ')}</Notice>}
      {hasFigures ? (
        <ReportView
          report={report}
          tab={params.tab ?? ''}
          onTab={(tab) => change({ tab })}
          // While another report loads, the figures in view are not of `scope`.
          onDrill={(title, drill) =>
            isLoading || setChosen({ title, scope, drill: { ...drill, readTo: report.readTo } })
          }
          status={
            <small role="status">
              {isLoading
                ? 'Working…'
                : `${report.span} · ${plural(report.tradingDays, 'trading day')} · choose a figure for its trades`}
            </small>
          }
        />
      ) : (
        !error && <NoReport isLoading={isLoading} />
      )}
      {chosen && <Trades {...chosen} onClose={() => setChosen(undefined)} />}
    </div>
  );
}

function NoReport({ isLoading }: { readonly isLoading: boolean }): ReactNode {
  if (isLoading)
    return <EmptyState title="Preparing the report">A day is read once. After that it is quick.</EmptyState>;
  return (
    <EmptyState title="No trading days here">
      Widen the range of days, or open a file in <a href={hrefOf('investigate')}>Investigate</a> and choose it as the
      source.
    </EmptyState>
  );
}
