import type { Command } from 'commander';
import { RULEBOOKS } from '../../../engine/rulebooks.ts';
import { describeEvent } from '../../formats/session/describe.ts';
import { eventFields } from '../../formats/session/write.ts';
import { Player } from '../../replay/core/player.ts';
import { filesSource } from '../../replay/files-source.ts';
import { formatTime } from '../../runtime/time/instant.ts';
import { type FileOptions, openInput, withFileOptions } from './files.ts';
import { RowPrinter, type TableColumn } from './table.ts';

const FOR_PEOPLE: readonly TableColumn[] = [
  { key: 'seq', title: 'Seq', align: 'right', width: 6 },
  { key: 'time', title: 'Time' },
  { key: 'type', title: 'Event', width: 9 },
  { key: 'symbol', title: 'Symbol' },
  { key: 'detail', title: 'Detail' },
];

const CSV_KEYS =
  'type seq time symbol id taker maker side qty price basis improvement bid ask reason text tradeId'.split(' ');

export function register(program: Command): void {
  withFileOptions(program.command('replay'))
    .description('run commands through the engine and print the events')
    .argument('<file...>', 'session files or FIX logs, with any market data as their quotes')
    .action(replay);
}

async function replay(paths: string[], options: FileOptions): Promise<void> {
  const input = await openInput(paths, options);
  const player = new Player(input.mode, RULEBOOKS[options.rulebook]);
  const forPeople = options.format === 'table';
  const printer = new RowPrinter(options.format, forPeople ? FOR_PEOPLE : CSV_KEYS.map((key) => ({ key })));
  for await (const { steps } of filesSource(input, options.rulebook).read()) {
    const rows: object[] = [];
    for (const step of steps) {
      player.play(step);
      const { events } = step;
      const time = step.time === undefined || events.length === 0 ? undefined : formatTime(step.time);
      for (const event of events) {
        rows.push(
          forPeople ? { ...event, time: time?.slice(11, -6), detail: describeEvent(event) } : eventFields(event, time),
        );
      }
    }
    await printer.add(rows);
  }
  await printer.end();
}
