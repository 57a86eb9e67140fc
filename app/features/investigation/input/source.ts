import type { EngineEvent } from '../../../../engine/events.ts';
import type { RulebookName } from '../../../../engine/rulebooks.ts';
import type { Input } from '../../../formats/open.ts';
import type { Mode } from '../../../formats/options.ts';
import type { Recorded, RecordedRecord } from '../../../formats/records.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import { parseTime } from '../../../runtime/time/instant.ts';
import type { Journal, JournalEntry } from '../../../store/journal.ts';
import { type Arrivals, gather } from './arrivals.ts';
import type { Arrival } from './steps.ts';

const JOURNAL_PAGE = 2_000;

/** Where a timeline's steps come from. */
export interface Source {
  readonly mode: Mode;
  readonly rulebook: RulebookName;
  /** A journal records everything that its engine did, and today's still grows. */
  readonly isJournal: boolean;
  /** Only a journal is ever read from anywhere but its start. */
  read(afterSeq: number): AsyncIterable<Arrivals> | Iterable<Arrivals>;
}

export function filesSource(input: Input, rulebook: RulebookName): Source {
  const read = (): AsyncIterable<Arrivals> => gather(input.batches(), input.sources.length === 1);
  return { mode: input.mode, rulebook, isJournal: false, read };
}

export function journalSource(journal: Journal, dayId: number, onProgress?: (share: number) => void): Source {
  const day = journal.day(dayId);
  if (!day) throw new Refusal('This console has no such day in its journal.');
  return {
    mode: 'orders',
    rulebook: day.rulebook,
    isJournal: true,
    *read(afterSeq: number): Generator<Arrivals> {
      // Fixed at the start, or a busy market would keep the read from ever ending.
      const lastSeq = journal.lastSeq(dayId);
      for (let seq = afterSeq; seq < lastSeq; seq += JOURNAL_PAGE) {
        const count = Math.min(JOURNAL_PAGE, lastSeq - seq);
        const entries = journal.page(dayId, seq, count);
        if (entries.at(-1)?.seq !== seq + count) {
          throw new Refusal(`The journal of ${day.day} lacks a command after ${seq}. Verify it under Audit trail.`);
        }
        yield { arrivals: entries.map(arrivalOf), gaps: [] };
        onProgress?.((seq + count) / lastSeq);
      }
    },
  };
}

function arrivalOf({ seq, command, events }: JournalEntry): Arrival {
  const [file, line, time] = ['journal', seq, parseTime(command.time)];
  const recorded: RecordedRecord[] = [];
  for (const event of events) {
    const fact = recordedOf(event);
    if (fact) recorded.push({ kind: 'recorded', file, line, time, recorded: fact });
  }
  return { seq, file, line, time, input: command, recorded, history: events };
}

function recordedOf(event: EngineEvent): Recorded | undefined {
  switch (event.type) {
    case 'rejected':
      return { ...event, notRmo: event.reason === 'not-rmo' };
    case 'accepted':
    case 'replaced':
    case 'trade':
    case 'cancelled':
    case 'rli':
      return event;
    default:
      return undefined;
  }
}
