import { Command, CommanderError } from 'commander';
import { keepThreadsAtFullPriority } from '../../runtime/jobs/priority.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { VERSION } from '../../runtime/version.ts';
import { EXIT_BAD_INPUT, warn } from './output.ts';

type Subcommand = () => Promise<{ register(program: Command): void }>;

// Loaded on demand: `summary` should not pay for SQLite or the PDF writer.
const SUBCOMMANDS: Readonly<Record<string, Subcommand>> = {
  open: () => import('./open.ts'),
  serve: () => import('./serve.ts'),
  replay: () => import('./replay.ts'),
  summary: () => import('./summary.ts'),
  book: () => import('./book.ts'),
  explain: () => import('./explain.ts'),
  compare: () => import('./compare.ts'),
  audit: () => import('./audit.ts'),
  report: () => import('./report.ts'),
  export: () => import('./export.ts'),
  deadlines: () => import('./deadlines.ts'),
  verify: () => import('./verify.ts'),
  backup: () => import('./backup.ts'),
  restore: () => import('./restore.ts'),
  recover: () => import('./recover.ts'),
};

async function run(args: readonly string[]): Promise<void> {
  const program = new Command('rpi-console')
    .description("A console for an exchange's Retail Price Improvement program.")
    .version(VERSION)
    .showHelpAfterError('Add --help for usage.')
    .exitOverride();
  const [first = '--'] = args;
  const opensConsole = first.startsWith('-') && !['-h', '--help', '-V', '--version'].includes(first);
  const name = opensConsole ? 'open' : first;
  if (name !== 'open' && name !== 'serve') keepThreadsAtFullPriority();
  const wanted = Object.entries(SUBCOMMANDS).filter(([each]) => each === name || !Object.hasOwn(SUBCOMMANDS, name));
  for (const [, load] of wanted) (await load()).register(program);
  await program.parseAsync(opensConsole ? ['open', ...args] : args, { from: 'user' });
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has seen enough. A check sets its status before it prints, so its verdict stands.
  if (error.code === 'EPIPE') process.exit();
  warn(`rpi-console: the results could not be written: ${error.message}`);
  process.exit(EXIT_BAD_INPUT);
});

try {
  await run(process.argv.slice(2));
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  else {
    if (error instanceof Refusal) warn(`rpi-console: ${error.message}`);
    else console.error(error);
    process.exitCode = EXIT_BAD_INPUT;
  }
}
