import type { Command } from 'commander';
import { FORMAT_NAMES, UNKNOWN_DAY } from '../../formats/common/options.ts';
import type { Input } from '../../formats/open.ts';
import { type Summary, summarize } from '../../replay/summary.ts';
import { type FileOptions, openInput, withFileOptions } from './files.ts';
import { print, warn } from './output.ts';
import { printRows, renderTable, type TableColumn } from './table.ts';

const SYMBOL_COLUMNS: readonly TableColumn[] = [
  { key: 'symbol', title: 'Symbol' },
  { key: 'volume', title: 'Volume', align: 'right' },
  { key: 'trades', title: 'Trades', align: 'right' },
  { key: 'low', title: 'Low', align: 'right' },
  { key: 'high', title: 'High', align: 'right' },
  { key: 'last', title: 'Last', align: 'right' },
];

export function register(program: Command): void {
  withFileOptions(program.command('summary'))
    .description('total a session file, a FIX log or market data')
    .argument('<file...>', 'one file, or several to merge by time')
    .option('--symbol <symbol>', 'the symbol of a LOBSTER file whose name does not give it')
    .action(run);
}

async function run(paths: string[], options: FileOptions): Promise<void> {
  const input = await openInput(paths, options);
  const summary = await summarize(input, options.rulebook);
  if (summary.unknownOrders) {
    const traded = summary.unknownVolume ? ` Their ${summary.unknownVolume} traded shares are not in the volume.` : '';
    warn(`warning: records about orders that the file never adds: ${summary.unknownOrders}.${traded}`);
  }
  if (options.format === 'csv') await printRows('csv', SYMBOL_COLUMNS, summary.symbols);
  else if (options.format === 'table') await print(forPeople(input, summary));
  else await print(`${JSON.stringify(summary, null, options.format === 'json' ? 2 : 0)}\n`);
}

function forPeople({ mode, sources }: Input, summary: Summary): string {
  const ofOrders = mode === 'orders';
  const facts: [string, string | number | undefined][] = [
    ...sources.map(({ path, format }): [string, string] => ['File', `${path}: ${FORMAT_NAMES[format]}`]),
    ['From', withoutUnknownDay(summary.from)],
    ['To', withoutUnknownDay(summary.to)],
    [sources.some(({ format }) => format === 'boe') ? 'Messages' : 'FIX messages', summary.messages],
    [ofOrders ? 'Commands' : 'Records', summary.records],
    ['Rejected', ofOrders ? summary.rejected : undefined],
    ['Passed over', summary.skipped],
    ['Rows dropped', summary.droppedRows],
    ['Repeats', summary.repeats],
    ['Quotes not protected', summary.unprotectedQuotes],
    ['Gaps', summary.gaps],
    ['Open orders', summary.openOrders],
    ['Trades', summary.trades],
    ['Broken trades', summary.brokenTrades],
    ['Volume', summary.volume],
    ['Recorded volume', summary.recordedVolume],
    ['Volume when replayed', summary.replayedVolume],
  ];
  const rows = facts.flatMap(([name, value]) =>
    value === undefined ? [] : { name, value: value.toLocaleString('en-US') },
  );
  const symbols = summary.symbols.map((each) => {
    return { ...each, volume: each.volume.toLocaleString('en-US'), trades: each.trades.toLocaleString('en-US') };
  });
  const totals = renderTable([{ key: 'name' }, { key: 'value' }], rows, false);
  return symbols.length === 0 ? totals : `${totals}\n${renderTable(SYMBOL_COLUMNS, symbols)}`;
}

function withoutUnknownDay(time: string | undefined): string | undefined {
  return time?.startsWith(UNKNOWN_DAY) ? `${time.slice(11, -6)} Eastern, on a day that the file does not give` : time;
}
