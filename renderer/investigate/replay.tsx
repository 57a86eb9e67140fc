import type { ReactNode } from 'react';
import { Button } from '../kit/button.tsx';
import { formatCount } from '../kit/format.ts';
import { EmptyState, Notice } from '../kit/notice.tsx';
import { Splitter } from '../kit/splitter.tsx';
import { Tabs } from '../kit/tabs.tsx';
import { Activity } from './activity.tsx';
import { useArrival } from './arrival.ts';
import { Audit } from './audit.tsx';
import { Book } from './book.tsx';
import { update, useCursor } from './cursor.ts';
import { Incidents } from './incidents.tsx';
import { Inputs } from './inputs.tsx';
import { chooseFiles, type OpenInvestigation } from './open.ts';
import { Raw } from './raw.tsx';
import { ReplayBar } from './replay-bar.tsx';
import { ReplayWhy } from './replay-why.tsx';
import { SpreadChart } from './spread-chart.tsx';
import { Tape } from './tape.tsx';
import { Transport } from './transport.tsx';
import { WhatIf } from './what-if.tsx';

export function Replay({ open }: { readonly open: OpenInvestigation }): ReactNode {
  const { id, summary, archived, chosen, isReading } = open;
  const cursor = useCursor();
  const { moment, tab, isChartLarge } = cursor;
  const isAttached = cursor.id === id;
  useArrival(open);

  const lacksQuotes = summary.mode === 'orders' && !summary.hasQuotes && chosen.length > 0 && !archived && !isReading;
  const counted = (title: string, count: number): string => (count > 0 ? `${title} (${formatCount(count)})` : title);
  const onceRead = (content: ReactNode): ReactNode =>
    isReading ? (
      <EmptyState title="Still reading">This needs all of the records. Time travel and Why work meanwhile.</EmptyState>
    ) : (
      content
    );
  return (
    <div className="replay">
      <ReplayBar open={open} />
      {archived && !isReading && (
        <Notice tone={archived.isReproduced ? 'good' : 'danger'}>
          {archived.isReproduced
            ? 'The inputs match their hashes, and give the same trades and findings here as where the archive was made.'
            : `The inputs match their hashes, but give other trades or findings here than in version ${archived.version}, which made the archive.`}
        </Notice>
      )}
      {(lacksQuotes || summary.audit.unquoted) && (
        <Notice tone="warning">
          {lacksQuotes
            ? "These records hold no away quotes, so the NBBO is this book's alone, and RPI interest may be judged wrongly."
            : summary.audit.unquoted}{' '}
          {!archived && <Button onPress={() => chooseFiles(open)}>Add a quote file…</Button>}
        </Notice>
      )}
      {isAttached && moment && (
        <>
          <Transport open={open} moment={moment} />
          <div className="replay-panels">
            <SpreadChart open={open} moment={moment} />
            {!isChartLarge && (
              <>
                <Book moment={moment} isFeed={summary.mode === 'market-data'} />
                <Tape moment={moment} />
              </>
            )}
            <section className="panel inquiry" aria-label="Inquiry">
              <Tabs
                label="Inquiry"
                selected={tab}
                onSelect={(next) => update({ tab: next })}
                tabs={[
                  { id: 'why', title: 'Why', content: <ReplayWhy key={String(isReading)} /> },
                  { id: 'raw', title: 'Raw', content: <Raw /> },
                  { id: 'activity', title: 'Activity', content: onceRead(<Activity />) },
                  {
                    id: 'audit',
                    title: counted('Audit', summary.audit.findings),
                    content: onceRead(<Audit open={open} />),
                  },
                  { id: 'what-if', title: 'What if', content: onceRead(<WhatIf open={open} />) },
                  { id: 'incidents', title: 'Incidents', content: <Incidents open={open} /> },
                  { id: 'inputs', title: 'Inputs', content: onceRead(<Inputs open={open} />) },
                ]}
              />
            </section>
            {!isChartLarge && (
              <>
                <Splitter layoutKey="replay" label="the chart" between="rows" span="1 / 2" />
                <Splitter layoutKey="replay" label="the book" between="rows" span="1 / 2" after={2} />
              </>
            )}
            <Splitter layoutKey="replay" label="the chart, book and tape" between="columns" />
          </div>
        </>
      )}
    </div>
  );
}
