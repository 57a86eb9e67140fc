import { type Command, InvalidArgumentError } from 'commander';
import { formatPrice, type LevelView } from '../../../engine/index.ts';
import { canonicalSymbol } from '../../protocol/symbology.ts';
import { type BookAt, type BookQuery, booksOf } from '../../replay/books.ts';
import { formatTime } from '../../runtime/time/instant.ts';
import { type FileOptions, openInput, withFileOptions } from './files.ts';
import { print, warn } from './output.ts';
import { RowPrinter, type TableColumn } from './table.ts';

const COLUMNS: readonly TableColumn[] = [
  { key: 'seq', title: 'Seq', align: 'right', width: 6 },
  { key: 'time', title: 'Time' },
  { key: 'level', title: 'Level', align: 'right' },
  { key: 'bidQty', title: 'Bid size', align: 'right' },
  { key: 'bid', title: 'Bid', align: 'right', width: 9 },
  { key: 'ask', title: 'Ask', align: 'right', width: 9 },
  { key: 'askQty', title: 'Ask size', align: 'right' },
];
const SYMBOLS_NAMED = 12;

export function register(program: Command): void {
  withFileOptions(program.command('book'))
    .description("print a symbol's displayed book")
    .argument('<file...>', 'one file, or several to merge by time')
    .requiredOption('--symbol <symbol>', 'the symbol', (text) => canonicalSymbol(text))
    .option('--at <time>', 'a full time or an Eastern time of day, such as 10:31:07.250 (default: the end)')
    .option('--depth <levels>', 'how many prices a side (default: all)', parseDepth)
    .option('--each', 'print the book after every record')
    .action(run);
}

async function run(paths: string[], options: FileOptions & BookQuery): Promise<void> {
  const { format, symbol, each } = options;
  const input = await openInput(paths, options);
  let others: string[] | undefined;
  const onAbsent = (symbols: readonly string[]): void => {
    others = symbols.toSorted();
  };
  const printer = format === 'json' && !each ? undefined : new RowPrinter(format, COLUMNS);
  for await (const books of booksOf(input, options.rulebook, options, onAbsent)) {
    if (!printer) await print(`${JSON.stringify(books.map(asJson)[0], null, 2)}\n`);
    else if (format.startsWith('json')) await printer.add(books.map(asJson));
    else await printer.add(books.flatMap((book) => asLevels(book, format === 'table')));
  }
  await printer?.end();
  if (!others) return;
  const named = others.slice(0, SYMBOLS_NAMED).join(', ') + (others.length > SYMBOLS_NAMED ? ', …' : '');
  warn(`warning: no record${options.at ? ' up to that time' : ''} is about ${symbol}. Symbols: ${named || 'none'}.`);
}

function asJson({ seq, bids, asks }: BookAt): object {
  const level = ({ price, qty }: LevelView): object => ({ price: formatPrice(price), qty });
  return { seq, bids: bids.map(level), asks: asks.map(level) };
}

/** A row for each level, and one for an empty book. */
function asLevels({ seq, time, bids, asks }: BookAt, forPeople: boolean): object[] {
  const full = time === undefined ? undefined : formatTime(time);
  return Array.from({ length: Math.max(1, bids.length, asks.length) }, (_, at) => {
    const [bid, ask] = [bids[at], asks[at]];
    const heading = forPeople ? at === 0 && { seq, time: full?.slice(11, -6) } : { seq, time: full };
    const prices = { bid: bid && formatPrice(bid.price), ask: ask && formatPrice(ask.price) };
    return { ...heading, level: at + 1, bidQty: bid?.qty, ...prices, askQty: ask?.qty };
  });
}

function parseDepth(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number, from 1.');
  return Number(text);
}
