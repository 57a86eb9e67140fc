import { once } from 'node:events';
import { Option } from 'commander';

export type OutputFormat = 'table' | 'json' | 'jsonl' | 'csv';

export const EXIT_DIFFERENCE = 1;
export const EXIT_BAD_INPUT = 2;

export function formatOption(): Option {
  return new Option('--format <format>', 'how results are printed')
    .choices(['table', 'json', 'jsonl', 'csv'])
    .default('table');
}

/** Writes results, and waits while the reader is behind so that memory stays bounded. */
export async function print(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

/** Progress and warnings, kept off standard output. */
export function warn(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

/** Users' text must not drive the terminal, so control characters are spelled out. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}
