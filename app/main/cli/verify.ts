import { type Command, Option } from 'commander';
import type { Verification } from '../../store/verify.ts';
import { verifyDatabase } from '../records/verify-folder.ts';
import { existingDatabaseOf, type FolderOptions, withFolderOptions } from './folder.ts';
import { EXIT_DIFFERENCE, formatOption, type OutputFormat, print, printable } from './output.ts';
import { printRows } from './table.ts';

interface VerifyOptions extends FolderOptions {
  readonly head?: string;
  readonly format: OutputFormat;
}

export function register(program: Command): void {
  withFolderOptions(program.command('verify'))
    .description('check that no record or kept file of a data folder has been changed, added or removed')
    .argument('[backup]', 'a backup file to check instead')
    .addOption(new Option('--head <hash>', 'a head hash kept earlier, which the trail must still hold'))
    .addOption(formatOption())
    .action(async (backup: string | undefined, options: VerifyOptions) => {
      const found = verifyDatabase(backup ?? existingDatabaseOf(options), options.head);
      if (found.faults.length > 0) process.exitCode = EXIT_DIFFERENCE;
      await report(found, options.format, options.head !== undefined);
    });
}

function report(
  { faults, firstAltered, head, commands, anchor }: Verification,
  format: OutputFormat,
  isKept: boolean,
): Promise<void> {
  const row = { intact: faults.length === 0, records: head.seq, head: head.hash, commands, firstAltered };
  const provedTo = anchor?.time ?? null;
  if (format === 'csv') {
    const cells = { ...row, intact: String(row.intact), faults: faults.join(' '), provedTo };
    return printRows(
      format,
      Object.keys(cells).map((key) => ({ key })),
      [cells],
    );
  }
  if (format !== 'table') return print(`${JSON.stringify({ ...row, faults, provedTo })}\n`);
  const verdict = row.intact ? [`Intact: ${head.seq} audit records and ${commands} commands.`] : faults;
  const label = firstAltered === null ? 'Head hash' : 'Last sound hash';
  const lines = [...verdict, `${label} (record ${head.seq}): ${head.hash}`];
  if (row.intact && anchor && anchor.seq < head.seq) {
    const hash = isKept ? 'The kept hash' : 'It';
    lines.push(`${hash} vouches for every record up to ${anchor.time} (record ${anchor.seq}).`);
  }
  return print(printable(`${lines.join('\n')}\n`));
}
