import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_RULEBOOK, RULEBOOK_NAMES, type RulebookName } from '../../../engine/rulebooks.ts';
import { isDay } from '../../formats/cells/days.ts';
import type { Hints, ReadOptions } from '../../formats/common/options.ts';
import { place } from '../../formats/input/file.ts';
import { type Input, openFiles } from '../../formats/open.ts';
import { isExport } from '../../formats/parquet/is-export.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { formatOption, type OutputFormat, warn } from './output.ts';

export interface FileOptions extends Hints {
  readonly rulebook: RulebookName;
  /** No `--rulebook` was given. */
  readonly isRulebookDefault?: boolean;
  readonly format: OutputFormat;
}

const MAX_GAPS_SHOWN = 20;
const LONG_FILE_BYTES = 512 * 2 ** 20;
const PROGRESS_EVERY_MS = 1_000;

export function rulebookOption(flags = '--rulebook <name>', description = 'the rules that orders run under'): Option {
  return new Option(flags, description).choices(RULEBOOK_NAMES);
}

/** The options of every command that reads files. */
export function withFileOptions(command: Command): Command {
  const hints = [
    new Option('--date <day>', 'the day of a file that has only times of day, as YYYY-MM-DD').argParser(parseDay),
    new Option('--encoding <name>', 'the code page of a file that is not Unicode, such as windows-1251'),
    new Option('--date-order <order>', 'whether 01/02/2026 has the month or the day first').choices(['mdy', 'dmy']),
    new Option('--decimal <mark>', 'whether 1,234 has a decimal comma').choices(['point', 'comma']),
  ];
  command.addOption(rulebookOption().default(DEFAULT_RULEBOOK)).addOption(formatOption());
  for (const hint of hints) command.addOption(hint.helpGroup('Only for a file that leaves it in doubt:'));
  return command.hook('preAction', async () => {
    if (command.getOptionValueSource('rulebook') !== 'default') return;
    command.setOptionValue('isRulebookDefault', true);
    // A command that has `--merge` plays each run separately, and so asks for each.
    if (command.options.some(({ long }) => long === '--merge')) return;
    command.setOptionValue('rulebook', await rulebookFor(command.args, command.opts()));
  });
}

/** Unless another is named, an export is played under the rulebook that it was made under. */
export async function rulebookFor(paths: readonly string[], options: FileOptions): Promise<RulebookName> {
  const exports = options.isRulebookDefault ? paths.filter(isExport) : [];
  if (exports.length === 0) return options.rulebook;
  const { readExport } = await import('../../formats/parquet/manifest.ts');
  const rulebooks = [...new Set(exports.flatMap((path) => readExport(path).runs.map(({ rulebook }) => rulebook)))];
  if (rulebooks.length === 1) return rulebooks[0] as RulebookName;
  throw new Refusal(
    `The export's runs were made under ${rulebooks.join(' and ')}. Name one file of its runs folder, or give --rulebook.`,
  );
}

/** Opens files, with their warnings, gaps and progress on standard error. */
export async function openInput(
  paths: readonly string[],
  hints: Hints & Pick<ReadOptions, 'rulebook'>,
): Promise<Input> {
  const { date, symbol, encoding, dateOrder, decimal, rulebook } = hints;
  const input = await openFiles(paths, {
    date,
    symbol,
    encoding,
    dateOrder,
    decimal,
    rulebook,
    onProgress: progress(),
    onWarning: (text) => warn(`warning: ${text}`),
    onGap({ file, line, text }, ordinal) {
      if (ordinal <= MAX_GAPS_SHOWN) warn(`gap: ${place(file, line)}: ${text}`);
    },
    onEnd(gaps) {
      if (gaps > MAX_GAPS_SHOWN) warn(`gap: ${gaps - MAX_GAPS_SHOWN} more are not shown. The console lists them.`);
    },
  });
  // V8 lets a heap grow to four times what is live, and over a long file it gets there.
  if (input.sources.some(({ bytes }) => bytes > LONG_FILE_BYTES)) {
    (await import('node:v8')).setFlagsFromString('--heap-growing-percent=50');
  }
  return input;
}

/** Only at a terminal, and only for a long read. */
function progress(): ((bytesRead: number, totalBytes: number) => void) | undefined {
  if (!process.stderr.isTTY) return undefined;
  const clear = (): void => void process.stderr.clearLine(0);
  let due = performance.now() + PROGRESS_EVERY_MS;
  return (bytesRead, totalBytes) => {
    if (bytesRead >= totalBytes) clear();
    else if (performance.now() >= due) {
      due = performance.now() + PROGRESS_EVERY_MS;
      process.stderr.write(`Read ${Math.floor((100 * bytesRead) / totalBytes)}% \r`);
    }
  };
}

export function parseDay(text: string): string {
  if (!isDay(text) || text < '1970' || text > '2262') throw new InvalidArgumentError('Write it like 2026-03-02.');
  return text;
}
