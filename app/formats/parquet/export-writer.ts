import { hash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TradeEvent } from '../../../engine/events.ts';
import { programImprovement } from '../../../engine/pricing.ts';
import { RULEBOOKS, type Rulebook } from '../../../engine/rulebooks.ts';
import type { Part } from '../../runtime/parquet/part.ts';
import { RecordReader } from '../../runtime/parquet/shape.ts';
import type { TableFile, Value } from '../../runtime/parquet/table.ts';
import { TableReader } from '../../runtime/parquet/table-reader.ts';
import { Rows, TableWriter } from '../../runtime/parquet/table-writer.ts';
import type { Day } from '../../runtime/time/instant.ts';

import { TRADE_COLUMNS } from './columns.ts';
import { MANIFEST } from './is-export.ts';
import { manifestText, type Run } from './manifest.ts';
import { PART_COMMANDS, type PartEntry, partName, writePart } from './part-writer.ts';
import { exportFolder } from './read-export.ts';

/** Writes one run's entries as they come, a part at a time. No part spans two days. */
export class RunWriter {
  readonly #folder: string;
  readonly #run: number;
  readonly #parts: Part[] = [];
  readonly #broken = new Set<string>();
  #entries: PartEntry[] = [];
  #day: Day | undefined;

  constructor(folder: string, run: number) {
    this.#folder = folder;
    this.#run = run;
  }

  add(day: Day, entry: PartEntry): void {
    if (day !== this.#day || this.#entries.length >= PART_COMMANDS) this.#flush();
    this.#day = day;
    this.#entries.push(entry);
    for (const event of entry.events) if (event.type === 'broken') this.#broken.add((event as TradeEvent).tradeId);
  }

  /** Trades are written last, since any later command may break one. */
  finish(about: Omit<Run, 'run' | 'parts' | 'trades'>): Run {
    this.#flush();
    const trades = this.#parts.map((part) => this.#writeTrades(part, RULEBOOKS[about.rulebook]));
    return { run: this.#run, ...about, parts: this.#parts, trades };
  }

  #flush(): void {
    if (this.#entries.length === 0) return;
    const name = `day=${this.#day}/${String(this.#run).padStart(5, '0')}-${partName(this.#parts.length + 1)}`;
    this.#parts.push(writePart(this.#folder, (table) => `${table}/${name}`, this.#run, this.#entries));
    this.#entries = [];
  }

  #writeTrades(part: Part, rulebook: Rulebook): TableFile {
    const events = new TableReader(exportFolder(this.#folder), part.events);
    const rows = new Rows();
    for (const at of events.groups.keys()) {
      const group = events.group(at);
      const records = new RecordReader(group);
      for (const [row, type] of group.column<string>('type').entries()) {
        if (type !== 'trade' && type !== 'print') continue;
        rows.add();
        for (const name in TRADE_COLUMNS) rows.set(name, group.column<Value>(name)[row]);
        const trade = records.record<TradeEvent>(row);
        rows.set('programImprovement', programImprovement(rulebook, trade));
        rows.set('broken', this.#broken.has(trade.tradeId));
      }
    }
    const trades = new TableWriter(TRADE_COLUMNS);
    if (rows.count > 0) trades.addGroup(rows, null);
    return trades.save(this.#folder, part.events.name.replace('events', 'trades'));
  }
}

export function writeManifest(folder: string, runs: readonly Run[]): void {
  mkdirSync(join(folder, 'runs'), { recursive: true });
  const listed = runs.map((run) => {
    const [name, text] = [`runs/${String(run.run).padStart(5, '0')}.json`, manifestText(run)];
    writeFileSync(join(folder, name), text, { flush: true });
    return { name, sha256: hash('sha256', text) };
  });
  writeFileSync(join(folder, MANIFEST), manifestText({ runs: listed }), { flush: true });
}
