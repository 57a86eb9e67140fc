// `node test/replay/released-output.ts BIN` prints the fixture that released.test.ts holds, from that release's command.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeVenueDay } from '../bench/venue-day.ts';

/** Fields that release 1a750c5 did not have. */
const NEW_FIELDS = ['tradeId', 'brokenTrades', 'not-covered', 'rmos', 'providers', 'markOuts'];
/** In that release it told a member of others' hidden orders. */
const CORRECTED_FIELDS = ['forMember'];

/** The large day is just large enough to be split by symbol. */
const DAYS = { small: [4_000, 30, 7], large: [80_000, 200, 7] } as const;

export const QUESTIONS: Record<string, [day: keyof typeof DAYS, ...args: string[]]> = {
  replay: ['small', 'replay', '--format', 'jsonl'],
  summary: ['large', 'summary', '--format', 'json'],
  report: ['large', 'report', '--format', 'json'],
  explain: ['large', 'explain', '--order', 'o53928', '--format', 'json'],
  book: ['large', 'book', '--symbol', 'AAAC', '--at', '14:00:00', '--format', 'csv'],
  'book of no symbol': ['large', 'book', '--symbol', 'NONE', '--at', '10:00:00', '--format', 'json'],
};

export function digestOf(bin: string, question: string): string {
  const [day, ...args] = QUESTIONS[question];
  const cwd = mkdtempSync(join(tmpdir(), 'rpi-released-'));
  try {
    writeVenueDay(join(cwd, 'day.jsonl'), ...DAYS[day]);
    const { status, stdout, stderr } = spawnSync(process.execPath, [bin, ...args, 'day.jsonl'], {
      cwd,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    if (status !== 0) throw new Error(stderr);
    const released = (json: string) =>
      JSON.stringify(JSON.parse(json), (key, value) =>
        [...NEW_FIELDS, ...CORRECTED_FIELDS].includes(key) ? undefined : value,
      );
    const pieces = args.includes('jsonl') ? stdout.trimEnd().split('\n') : [stdout];
    const text = (args.includes('csv') ? stdout : pieces.map(released).join('\n')) + stderr;
    return `${text.length} characters, SHA-256 ${createHash('sha256').update(text).digest('hex')}`;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

if (import.meta.main) {
  const digests = Object.keys(QUESTIONS).map((question) => [question, digestOf(process.argv[2], question)]);
  console.log(JSON.stringify(Object.fromEntries(digests), null, 2));
}
