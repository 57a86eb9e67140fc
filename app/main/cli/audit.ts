import type { Command } from 'commander';
import { audit } from '../../features/investigation/audit/audit.ts';
import {
  type AuditSummary,
  FINDING_TITLES,
  type Finding,
  type UncheckedTrade,
  verdictOf,
} from '../../features/investigation/audit/vocabulary.ts';
import { openScratchDb } from '../../features/investigation/input/scratch-db.ts';
import { place } from '../../formats/input/file.ts';
import { filesSource } from '../../replay/files-source.ts';
import { clockText, counted } from '../../runtime/wording.ts';
import { type FileOptions, openInput, withFileOptions } from './files.ts';
import { EXIT_DIFFERENCE, type OutputFormat, print, printable, warn } from './output.ts';
import { RowPrinter } from './table.ts';

type Numbered = Finding & { readonly no: number };

const UNCHECKED_LISTED = { table: 20, json: 1_000 };
const CSV_KEYS = ['no', 'seq', 'time', 'kind', 'symbol', 'order', 'text', 'file', 'line', 'follows', 'doubts'];

export function register(program: Command): void {
  const command = program
    .command('audit')
    .description('hold recorded executions against what the rules give (exit status 1 if they differ)')
    .argument('<file...>', 'FIX or BOE logs, or a session file and its events; and any quotes or feed to go with them');
  withFileOptions(command).action(run);
}

async function run(paths: string[], options: FileOptions): Promise<void> {
  const { format, rulebook } = options;
  const source = filesSource(await openInput(paths, options), rulebook);
  const { summary, gaps, steps, findings: found } = await audit(source, openScratchDb(''));
  const findings = found.all();
  if (summary.findings > 0) process.exitCode = EXIT_DIFFERENCE;
  if (format === 'table') {
    for (const finding of findings) await print(printable(render(finding)));
    await print(printable(renderUnchecked(found.remarks.unchecked(UNCHECKED_LISTED.table), summary)));
    await print(printable(`${verdictOf(summary)}\n`));
  } else if (format === 'json') {
    const unchecked = summary.tradesUnchecked && found.remarks.unchecked(UNCHECKED_LISTED.json);
    await printJson({ rulebook, commands: steps, gaps, unchecked }, summary, findings);
  } else await printEach(format, findings);
  if (format !== 'table') warn(verdictOf(summary));
}

function render({ no, seq, time, kind, symbol, text, file, line, doubts, follows }: Numbered): string {
  const heading = [
    `${no}. ${FINDING_TITLES[kind]}${no === 1 ? ' (first divergence)' : ''}`,
    clockText(time),
    symbol,
    `command ${seq}`,
    place(file, line),
  ];
  const echo = follows === undefined ? [] : [`May only follow from the divergence at command ${follows}.`];
  const lines = [text, ...echo, ...doubts.map((doubt) => `Missing data may be the cause: ${doubt}`)];
  return `${heading.filter(Boolean).join(' · ')}\n${lines.map((each) => `   ${each}\n`).join('')}\n`;
}

function renderUnchecked(trades: readonly UncheckedTrade[], { tradesUnchecked = 0 }: AuditSummary): string {
  if (trades.length === 0) return '';
  const lines = trades.map(
    ({ time, symbol, file, line, text, lack }) =>
      `${[clockText(time), symbol, place(file, line)].filter(Boolean).join(' · ')}: ${text}. ${lack}`,
  );
  if (tradesUnchecked > trades.length)
    lines.push(`${counted(tradesUnchecked - trades.length, 'more trade')} of the kind.`);
  return `Held only against the quotes:\n${lines.map((each) => `   ${each}\n`).join('')}\n`;
}

/** One object, written a finding at a time since there may be any number. */
async function printJson(
  about: object,
  { findings: divergences, ...counts }: AuditSummary,
  findings: Iterable<Numbered>,
): Promise<void> {
  await print(`${JSON.stringify({ ...about, ...counts, divergences }).slice(0, -1)},"findings":[`);
  for (const finding of findings) await print(`${finding.no > 1 ? ',' : ''}\n  ${JSON.stringify(finding)}`);
  await print(']}\n');
}

async function printEach(format: OutputFormat, findings: Iterable<Numbered>): Promise<void> {
  const printer = new RowPrinter(
    format,
    CSV_KEYS.map((key) => ({ key })),
  );
  for (const finding of findings)
    await printer.add([format === 'csv' ? { ...finding, doubts: finding.doubts.join(' ') } : finding]);
  await printer.end();
}
