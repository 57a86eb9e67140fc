import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ReadOptions } from '../../app/formats/common/options.ts';
import { openFiles } from '../../app/formats/open.ts';
import { Player } from '../../app/replay/core/player.ts';
import { RULEBOOKS } from '../../engine/index.ts';
import { scratchFolder } from '../support/scratch.ts';

export type Files = Record<string, string | Uint8Array>;

export const lines = (...texts: string[]) => texts.map((text) => `${text}\n`).join('');
export const jsonLines = (...values: object[]) => lines(...values.map((value) => JSON.stringify(value)));

/** Writes the files into one folder, and gives their paths. */
export function saved(files: Files) {
  const folder = scratchFolder();
  return Object.entries(files).map(([name, content]) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  });
}

/** Opens files, given by path or by name and content, and plays them to the end. */
export async function play(files: Files | string[], options: ReadOptions = {}) {
  const warnings: string[] = [];
  const sources = Array.isArray(files)
    ? files
    : Object.entries(files).map(([name, content]) => ({ name, bytes: Buffer.from(content) }));
  const input = await openFiles(sources, { ...options, onWarning: (text) => warnings.push(text) });
  const records = (await Array.fromAsync(input.batches())).flat();
  const player = new Player(input.mode, RULEBOOKS['byx-2025']);
  const events = records.flatMap((record) => player.apply(record));
  return {
    input,
    formats: input.sources.map(({ format }) => format),
    warnings,
    records,
    player,
    events,
    commands: records.flatMap((record) => (record.kind === 'command' ? [record.command] : [])),
    recorded: records.flatMap((record) => (record.kind === 'recorded' ? [record.recorded] : [])),
    gaps: records.flatMap((record) => (record.kind === 'gap' ? [`${record.line}: ${record.text}`] : [])),
    trades: events.flatMap((event) =>
      event.type === 'trade' || event.type === 'print' ? [[event.qty, event.price]] : [],
    ),
  };
}
