import type { Command } from 'commander';
import { Calendar } from '../../runtime/calendar/calendar.ts';
import { FIRST_YEAR, isDay, longDay } from '../../runtime/calendar/days.ts';
import type { Closing } from '../../runtime/calendar/holidays.ts';
import { Refusal } from '../../runtime/refusal.ts';
import type { FolderOptions } from './folder.ts';
import { formatOption, type OutputFormat, print, printable } from './output.ts';
import { printRows } from './table.ts';

interface DeadlinesOptions extends FolderOptions {
  readonly format: OutputFormat;
}

export function register(program: Command): void {
  program
    .command('deadlines')
    .description('the appeal and reapplication dates that follow from a notice')
    .argument('<date>', 'the Eastern day on which the notice was issued, as YYYY-MM-DD')
    .option('--data-dir <folder>', "also count the closings that this folder's operators have added")
    .option('--demo', 'those of the demo market instead')
    .addOption(formatOption())
    .action(async (date: string, options: DeadlinesOptions) => {
      if (!isDay(date)) throw new Refusal(`"${date}" is not a date from ${FIRST_YEAR} on. Write it as YYYY-MM-DD.`);
      const calendar = new Calendar(options.dataDir || options.demo ? await addedClosings(options) : []);
      const deadlines = calendar.deadlines(date);
      if (options.format === 'table') await print(describe(calendar, date));
      else if (options.format === 'csv')
        await printRows('csv', [{ key: 'appealBy' }, { key: 'reapplyFrom' }], [deadlines]);
      else await print(`${JSON.stringify(deadlines)}\n`);
    });
}

async function addedClosings(options: FolderOptions): Promise<Closing[]> {
  // Loaded only here, since the dates alone need no SQLite.
  const { existingDatabaseOf } = await import('./folder.ts');
  const { readDatabase } = await import('../../store/database.ts');
  const { openRecords } = await import('../../features/membership/records/records.ts');
  const db = readDatabase(existingDatabaseOf(options));
  try {
    return openRecords(db).closings.all();
  } finally {
    db.close();
  }
}

function describe(calendar: Calendar, issuedOn: string): string {
  const { appealBy, reapplyFrom } = calendar.deadlines(issuedOn);
  const line = (label: string, day: string, note = longDay(day)): string => `${label.padEnd(15)}${day}  ${note}\n`;
  const closings = calendar
    .closingsBetween(issuedOn, appealBy)
    .map(({ day, reason }) => line('Not counted', day, reason));
  return printable(
    [line('Notice issued', issuedOn), ...closings, line('Appeal by', appealBy), line('Reapply from', reapplyFrom)].join(
      '',
    ),
  );
}
