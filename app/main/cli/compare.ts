import type { Command } from 'commander';
import type { RulebookName } from '../../../engine/rulebooks.ts';
import {
  type Comparison,
  changeOf,
  type Difference,
  MEASURES,
} from '../../features/investigation/compare/vocabulary.ts';
import { whatIf } from '../../features/investigation/compare/what-if.ts';
import { filesSource } from '../../replay/files-source.ts';
import { clockText, counted } from '../../runtime/wording.ts';
import { type FileOptions, openInput, rulebookOption, withFileOptions } from './files.ts';
import { EXIT_DIFFERENCE, print, printable, warn } from './output.ts';
import { printRows, renderTable } from './table.ts';

interface Options extends FileOptions {
  readonly against: RulebookName;
}

/** People read the first few; programs get all that memory can safely hold. */
const MOST_LISTED = { table: 200, other: 200_000 };
const CSV_KEYS = ['seq', 'time', 'symbol', 'order', 'base', 'baseImprovement', 'against', 'againstImprovement'];

export function register(program: Command): void {
  const command = program
    .command('compare')
    .description('show what would differ under another rulebook (exit status 1 if anything does)')
    .argument('<file...>', 'a session file or FIX log, and any quotes to go with it')
    .addOption(rulebookOption('--against <name>', 'the rules to compare with').makeOptionMandatory());
  withFileOptions(command).action(run);
}

async function run(paths: string[], options: Options): Promise<void> {
  const { rulebook, against, format } = options;
  const source = filesSource(await openInput(paths, options), rulebook);
  const comparison = await whatIf(source, against, format === 'table' ? MOST_LISTED.table : MOST_LISTED.other);
  const { differences, differing } = comparison;
  if (differing > 0) process.exitCode = EXIT_DIFFERENCE;
  if (format === 'table') await print(printable(render(comparison)));
  else if (format === 'json') await print(`${JSON.stringify(comparison, null, 2)}\n`);
  else
    await printRows(
      format,
      CSV_KEYS.map((key) => ({ key })),
      format === 'csv' ? differences.map(flat) : differences,
    );
  if (differing > differences.length)
    warn(`Only the first ${differences.length} of ${differing} differences are listed.`);
}

function flat({ base, against, ...rest }: Difference): object {
  return {
    ...rest,
    base: base.text,
    baseImprovement: base.improvement,
    against: against.text,
    againstImprovement: against.improvement,
  };
}

function render({ base, against, differences, differing }: Comparison): string {
  const totals = renderTable(
    [
      { key: 'measure', title: '' },
      { key: 'base', title: base.rulebook, align: 'right' },
      { key: 'against', title: against.rulebook, align: 'right' },
      { key: 'change', title: 'Change', align: 'right' },
    ],
    MEASURES.map(([key, measure]) => ({
      measure,
      base: base[key],
      against: against[key],
      change: changeOf(base[key], against[key]),
    })),
  );
  const width = Math.max(base.rulebook.length, against.rulebook.length);
  const listed = differences.map((difference) => {
    const sides = (
      [
        [base, difference.base],
        [against, difference.against],
      ] as const
    ).map(
      ([{ rulebook }, { text, improvement }]) =>
        `  ${rulebook.padEnd(width)}  ${text}${Number(improvement) > 0 ? ` (improvement $${improvement})` : ''}\n`,
    );
    return `\n${[clockText(difference.time), `command ${difference.seq}`].filter(Boolean).join(' · ')}: ${difference.command}\n${sides.join('')}`;
  });
  const verdict =
    differing === 0 ? 'Every fill and reject is the same.' : `${counted(differing, 'command')} would fare differently.`;
  return `${totals}\n${verdict}\n${listed.join('')}`;
}
