import type { EngineEvent } from '../../engine/events.ts';
import type { RecordedRecord } from '../formats/common/records.ts';
import { recordedOf } from '../formats/session/recorded-of.ts';
import { Refusal } from '../runtime/refusal.ts';
import { type Day, type Nanos, parseTime } from '../runtime/time/instant.ts';
import type { Journal, JournalEntry } from '../store/journal.ts';
import { NONE, type Step, type StepBatch } from './core/step.ts';
import { SealedSymbols } from './sealed-symbols.ts';
import type { Reading, Source } from './source.ts';

const PAGE = 2_000;

/** One trading day. Its events are the recorded ones, so a later correction to the engine changes no past figure. */
export interface JournalSource extends Source {
  read(reading?: Reading): Iterable<StepBatch>;
}

export function journalSource(journal: Journal, dayId: number, onProgress?: (share: number) => void): JournalSource {
  const day = journal.day(dayId);
  if (!day) throw new Refusal('This console has no such day in its journal.');
  let symbols: SealedSymbols | undefined;
  return {
    mode: 'orders',
    rulebook: day.rulebook,
    isJournal: true,
    sealed() {
      const sealed = journal.sealedDay(dayId);
      symbols ??= sealed && new SealedSymbols(sealed, (entry) => withItsRecord(journalStep(entry, day.day)));
      return symbols;
    },
    *read({ afterSeq = 0, withRecorded } = {}) {
      // Fixed at the start, or a busy market would keep the read from ever ending.
      const lastSeq = journal.lastSeq(dayId);
      let from: Nanos | undefined;
      for (let seq = afterSeq; seq < lastSeq; seq += PAGE) {
        const count = Math.min(PAGE, lastSeq - seq);
        const steps = journal.page(dayId, seq, count).map((entry) => journalStep(entry, day.day));
        if (steps.at(-1)?.seq !== seq + count) {
          throw new Refusal(`The journal of ${day.day} lacks a command after ${seq}. Verify it under Audit trail.`);
        }
        if (withRecorded) for (const step of steps) withItsRecord(step);
        from ??= steps[0]?.time;
        yield { steps, gaps: NONE, extent: { steps: seq + count, gaps: 0, from, to: steps.at(-1)?.time } };
        onProgress?.((seq + count) / lastSeq);
      }
    },
  };
}

/** The journal's times never run backwards, so each is also the clock. */
export function journalStep({ seq, command, events }: JournalEntry, day: Day): Step {
  const time = parseTime(command.time);
  const [file, line] = ['journal', seq];
  return {
    seq,
    file,
    line,
    time,
    day,
    clock: time,
    input: command,
    command,
    events,
    recorded: NONE,
    presumed: undefined,
  };
}

function withItsRecord(step: Step): Step {
  step.recorded = recordedIn(step);
  return step;
}

function recordedIn({ file, line, time, events }: Step): RecordedRecord[] {
  const records: RecordedRecord[] = [];
  for (const event of events as readonly EngineEvent[]) {
    const recorded = recordedOf(event);
    if (recorded) records.push({ kind: 'recorded', file, line, time, recorded });
  }
  return records;
}
