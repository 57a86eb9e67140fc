import type { ReactNode } from 'react';
import { call } from '../api/client.ts';
import { useStatus } from '../api/status.ts';
import { Button } from '../kit/button.tsx';
import { formatCount, plural } from '../kit/format.ts';
import { BookmarkButtons } from './bookmark.tsx';
import { update } from './cursor.ts';
import { DaysMenu, ExamplesMenu } from './menus.tsx';
import { chooseFiles, closeInvestigation, type OpenInvestigation, show } from './open.ts';
import { droppedCount } from './words.ts';

/** Says, in a colour and a word that no other screen has, that nothing below it is the live market. */
export function ReplayBar({ open }: { readonly open: OpenInvestigation }): ReactNode {
  const { id, title, summary, task, dayId, isReading } = open;
  const { day } = useStatus();
  const { gaps, warnings, rulebook, mode, firstTime } = summary;
  const dropped = droppedCount(summary.counts);
  const cautions = [
    gaps > 0 && plural(gaps, 'gap'),
    dropped > 0 && `${formatCount(dropped)} dropped`,
    warnings.length > 0 && plural(warnings.length, 'warning'),
  ].filter(Boolean);
  // A file with no date is read as of the epoch, and the journal's title has its day already.
  const date = dayId === undefined && firstTime && !firstTime.startsWith('1970') && firstTime.slice(0, 10);
  return (
    <section className="replay-bar" aria-label="Replay">
      <strong className="replay-mark">REPLAY</strong>
      <h2 title={title}>{title}</h2>
      <span className="replay-facts">
        {[date, mode === 'orders' ? rulebook : 'market data'].filter(Boolean).join(' · ')}
      </span>
      {cautions.length > 0 && (
        <Button className="caution" onPress={() => update({ tab: 'inputs' })}>
          {cautions.join(', ')}
        </Button>
      )}
      {dayId === day.id && !isReading && (
        <Button onPress={() => show(call('investigation.openDay', { dayId }))}>Read newer</Button>
      )}
      <span className="spacer" />
      {task ? (
        <>
          <span>{task.label}…</span>
          {/* Finding each symbol's lines takes the task's own share to the end too soon. */}
          <progress aria-label={task.label} value={summary.shareRead ?? (task.share || undefined)} />
          {!isReading && <Button onPress={() => call('investigation.cancelTask', { id })}>Cancel</Button>}
        </>
      ) : (
        <>
          <Button onPress={() => chooseFiles()}>Open files…</Button>
          <DaysMenu />
          <ExamplesMenu />
        </>
      )}
      {!isReading && <BookmarkButtons open={open} />}
      <Button onPress={closeInvestigation}>Close</Button>
    </section>
  );
}
