import { type ReactNode, type SyntheticEvent, useState } from 'react';
import { messageOf } from '../api/client.ts';
import { Button } from '../kit/button.tsx';
import { Select, TextField } from '../kit/fields.tsx';
import { formatCount, timeOfDay } from '../kit/format.ts';
import { Notice } from '../kit/notice.tsx';
import { go, type Moment, seek, showSymbol, update, useCursor } from './cursor.ts';
import type { OpenInvestigation } from './open.ts';
import { usePlayback } from './playback.ts';
import { SymbolSearch } from './symbol-search.tsx';

const MOVES = [
  { label: 'Previous trade', mark: '«', kind: 'trade', direction: 'back' },
  { label: 'Step back', mark: '‹', kind: 'step', direction: 'back' },
  { label: 'Step forward', mark: '›', kind: 'step', direction: 'forward' },
  { label: 'Next trade', mark: '»', kind: 'trade', direction: 'forward' },
] as const;

const choicesOf = (names: readonly string[]) => names.map((name) => [name, name] as const);

/** Every way of moving the cursor. */
export function Transport({
  open: { summary },
  moment,
}: {
  readonly open: OpenInvestigation;
  readonly moment: Moment;
}): ReactNode {
  const { member, isSymbolChosen, isPlaying = false } = useCursor();
  const [text, setText] = useState('');
  const [speed, setSpeed] = useState('1');
  const [refusal, setRefusal] = useState<{ readonly text: string; readonly at: Moment }>();
  const [dragged, setDragged] = useState<{ readonly seq: number; readonly from: Moment }>();
  const { seq, symbol, time, note } = moment;
  usePlayback(isPlaying, Number(speed) > 0 ? Number(speed) : 1, summary.steps);

  function find(event: SyntheticEvent): void {
    event.preventDefault();
    if (text.trim() === '') return;
    update({ isPlaying: false, tab: 'why' });
    seek({ target: { kind: 'text', text, anySymbol: !isSymbolChosen } }).catch((error) =>
      setRefusal({ text: messageOf(error), at: moment }),
    );
  }

  const moves = MOVES.map(({ label, mark, kind, direction }) => (
    <Button
      key={label}
      className="move"
      aria-label={label}
      title={label}
      onPress={() => go((from) => ({ kind, from, direction }))}
    >
      {mark}
    </Button>
  ));
  return (
    <section className="transport" aria-label="Time travel">
      <div className="transport-controls">
        <SymbolSearch symbol={symbol} symbols={summary.symbols} onChoose={showSymbol} />
        <Select
          label="Member"
          hideLabel
          value={member ?? ''}
          choices={[['', 'All members'], ...choicesOf(summary.members)]}
          onChange={(chosen) => {
            update({ member: chosen || undefined });
            go({ target: { kind: 'seq', seq } });
          }}
        />
        <form onSubmit={find}>
          <TextField
            label="Go to a time, order or trade"
            hideLabel
            placeholder="10:31:07, order id or #trade"
            title="A time of day, a FIX timestamp (UTC), an order's id, ClOrdID or OrderID, an ExecID, or #12 for a trade"
            value={text}
            onChange={setText}
          />
          <Button type="submit">Go</Button>
        </form>
        {moves.slice(0, 2)}
        <Button className="play" onPress={() => update({ isPlaying: !isPlaying })}>
          {isPlaying ? 'Pause' : 'Play'}
        </Button>
        {moves.slice(2)}
        <div className="speed">
          <TextField
            label="Speed"
            hideLabel
            title="Times real time"
            type="number"
            min={0}
            step="any"
            value={speed}
            onChange={setSpeed}
          />
          <span aria-hidden="true">×</span>
        </div>
        <input
          type="range"
          aria-label="Position"
          max={Math.max(seq, summary.steps)}
          value={dragged?.from === moment ? dragged.seq : seq}
          onChange={({ target: { valueAsNumber } }) => {
            setDragged({ seq: valueAsNumber, from: moment });
            go({ target: { kind: 'seq', seq: valueAsNumber } });
          }}
        />
        <output aria-label="Cursor" aria-live={isPlaying ? 'off' : 'polite'}>
          {time && <strong>{timeOfDay(time, 'exact')} </strong>}
          <span className="muted">
            step {formatCount(seq)} of {formatCount(Math.max(seq, summary.steps))}
          </span>
        </output>
      </div>
      {refusal?.at === moment ? <Notice tone="danger">{refusal.text}</Notice> : note && <Notice>{note}</Notice>}
    </section>
  );
}
