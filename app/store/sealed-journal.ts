import type { Command } from '../../engine/commands.ts';
import type { EngineEvent } from '../../engine/events.ts';
import { PartReader, type PartRow } from '../runtime/parquet/part.ts';
import type { SealedDay } from './sealed-days.ts';

/** A journal row with its JSON parsed, and nothing added. */
export interface StoredEntry {
  readonly seq: number;
  readonly source: string;
  readonly command: Command & { readonly time: string };
  readonly events: readonly EngineEvent[];
}

export function storedEntry([group, row]: PartRow): StoredEntry {
  return {
    seq: group.seq(row),
    source: group.text('source', row) as string,
    command: group.command(row),
    events: group.events(row),
  };
}

/** Reads a sealed day in the journal's order. It keeps the part that it read last. */
export class SealedJournal {
  readonly day: SealedDay;
  #reader: PartReader | undefined;

  constructor(day: SealedDay) {
    this.day = day;
  }

  page(afterSeq: number, limit: number): StoredEntry[] {
    const entries: StoredEntry[] = [];
    for (let seq = Math.max(0, afterSeq) + 1; entries.length < limit; seq++) {
      const reader = this.#readerOf(seq);
      if (!reader) break;
      entries.push(storedEntry(reader.at(seq)));
    }
    return entries;
  }

  #readerOf(seq: number): PartReader | undefined {
    const held = this.#reader?.part;
    if (!held || seq < held.firstSeq || seq > held.lastSeq) {
      const part = this.day.parts.find(({ lastSeq }) => seq <= lastSeq);
      this.#reader = part && new PartReader(this.day.folder, part);
    }
    return this.#reader;
  }
}
