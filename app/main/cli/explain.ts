import { type Command, InvalidArgumentError } from 'commander';
import { formatPrice } from '../../../engine/price.ts';
import { FINDING_TITLES } from '../../features/investigation/audit/vocabulary.ts';
import { explain } from '../../features/investigation/explain/explain.ts';
import { type Life, lifeOf } from '../../features/investigation/explain/life.ts';
import { priced } from '../../features/investigation/explain/phrasing.ts';
import { type Explanation, sentenceText } from '../../features/investigation/explain/vocabulary.ts';
import { type Scope, SymbolTimelines } from '../../features/investigation/timeline/by-symbol.ts';
import { findTimeIn, resolveOrder } from '../../features/investigation/timeline/find.ts';
import { Timeline } from '../../features/investigation/timeline/timeline.ts';
import { quoted } from '../../formats/input/file.ts';
import { canonicalSymbol } from '../../protocol/symbology.ts';
import { filesSource } from '../../replay/files-source.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { clockText, counted, quoteText } from '../../runtime/wording.ts';
import { type FileOptions, openInput, withFileOptions } from './files.ts';
import { print, printable, warn } from './output.ts';
import { printRows, renderTable } from './table.ts';

interface Options extends FileOptions {
  readonly order?: string;
  readonly member?: string;
  readonly symbol?: string;
  readonly at?: string;
  readonly seq?: number;
}

const MOMENTS_SHOWN = 20;
const PRICE_KEYS = ['bid', 'ask', 'price', 'executable', 'reach'];
const CSV_COLUMNS = ['seq', 'time', 'order', 'part', 'text', 'rule'].map((key) => ({ key }));

export function register(program: Command): void {
  const command = program
    .command('explain')
    .description('say why an order traded as it did, or did not')
    .argument('<file...>', 'a session file or order logs, and any quotes to go with them')
    .option('--order <id>', 'the order, by its id, its ClOrdID or its OrderID')
    .option('--at <time>', 'only this moment, such as 10:31:07 (Eastern) or 20260320-14:31:07 (FIX, in UTC)')
    .option('--seq <number>', 'only this command, by its number', parseSeq)
    .option('--member <mpid>', "with --at and no --order: this member's order")
    .option('--symbol <symbol>', 'with --at: only in this symbol', (symbol) => canonicalSymbol(symbol));
  withFileOptions(command).action(run);
}

async function run(paths: string[], options: Options): Promise<void> {
  const { at, seq, member, format } = options;
  if ((options.order ?? at ?? seq) === undefined)
    throw new Refusal('Name an order with --order, or a moment with --at or --seq.');
  const source = filesSource(await openInput(paths, options), options.rulebook);
  using open = new DisposableStack();
  const parts = open.use(new SymbolTimelines(source));
  let whole: Timeline | undefined;
  const about = async (scope: Scope): Promise<Timeline> => {
    const part = whole ? undefined : await parts.about(scope);
    if (part) return part;
    whole ??= open.use(await Timeline.open(source));
    return whole;
  };

  let [order, first]: [string?, Life?] = [];
  if (options.order !== undefined) {
    const timeline = await about({ order: options.order });
    order = resolveOrder(timeline, options.order, member);
    if (order === undefined) throw new Refusal(`There is no order ${quoted(options.order)} in ${paths.join(' or ')}.`);
    first = lifeOf(timeline, order, 0);
  }
  const filter = { symbol: first?.entered?.symbol ?? options.symbol, member: first?.entered?.member ?? member };
  const place = at === undefined ? undefined : await findTimeIn(source, await about(filter), at, filter);
  if (place?.note) warn(place.note);
  const only = seq ?? place?.seq;
  if (only === undefined && first?.next !== undefined)
    warn(`The id is used again at command ${first.next}. For that order, add --seq ${first.next}.`);

  const moments: Explanation[] = [];
  for (const each of only === undefined && first ? momentsOf(first) : [only ?? 0]) {
    const question = { seq: each, order, ...filter };
    moments.push(explain(await about(question), question));
  }
  const life = moments[0]?.life;
  const told = moments.map(({ life: _, ...rest }) => rest);
  if (format === 'table') await print(printable([...told.map(renderMoment), life ? renderLife(life) : ''].join('\n')));
  else if (format === 'csv') await printRows(format, CSV_COLUMNS, told.flatMap(sentenceRows));
  else if (format === 'jsonl') for (const moment of told) await print(`${JSON.stringify(moment, pricesAsText)}\n`);
  else {
    const whole = { order: life?.id, rulebook: options.rulebook, life, moments: told };
    await print(`${JSON.stringify(whole, pricesAsText, 2)}\n`);
  }
}

function pricesAsText(key: string, value: unknown): unknown {
  return typeof value === 'number' && PRICE_KEYS.includes(key) ? formatPrice(value) : value;
}

/** What it did itself comes before the trades that it missed, when there are too many to tell. */
function momentsOf({ entries }: Life): number[] {
  const notable = entries
    .filter(({ kind }) => kind !== 'repriced')
    .toSorted((a, b) => Number(a.kind === 'missed') - Number(b.kind === 'missed'));
  const seqs = [...new Set(notable.map(({ seq }) => seq))];
  if (seqs.length > MOMENTS_SHOWN) warn(`Only ${MOMENTS_SHOWN} moments are explained. For another, add --at or --seq.`);
  return seqs.slice(0, MOMENTS_SHOWN).sort((a, b) => a - b);
}

function renderMoment({
  seq,
  time,
  symbol,
  origin,
  market,
  findings,
  answer,
  story,
  queue,
  ...rest
}: Explanation): string {
  const heading = [clockText(time), `command ${seq}`, symbol, market && `NBBO ${quoteText(market.nbbo)}`, origin];
  const lines = [
    `== ${heading.filter(Boolean).join(' · ')}`,
    ...findings.map(({ kind, text, doubts }) => `! ${FINDING_TITLES[kind]}: ${[text, ...doubts].join(' ')}`),
    ...(rest.doubts ?? []).map((doubt) => `? ${doubt}`),
    ...answer.map(sentenceText),
    ...(story.length > 0
      ? [
          '',
          'In turn:',
          ...story.map((sentence, index) => `${String(index + 1).padStart(3)}. ${sentenceText(sentence)}`),
        ]
      : []),
  ];
  if (!queue) return `${lines.join('\n')}\n`;
  const table = renderTable(
    [
      { key: 'place', title: '#', align: 'right' },
      { key: 'order', title: `Resting ${queue.side}` },
      { key: 'member', title: 'Member' },
      { key: 'kind', title: 'Type' },
      { key: 'qty', title: 'Shares', align: 'right' },
      { key: 'price', title: 'Ranked' },
      { key: 'reach', title: 'Reach' },
      { key: 'outcome', title: 'Outcome' },
    ],
    queue.rows.map((row) => ({
      ...row,
      price: priced(row.price),
      reach: row.reach && priced(row.reach),
      outcome: sentenceText(row.outcome),
    })),
  );
  return `${lines.join('\n')}\n\n${table}${queue.omitted > 0 ? `At least ${counted(queue.omitted, 'more order')} rested behind these.\n` : ''}`;
}

function renderLife({ id, state, filled, broken, entries, isAbridged }: Life): string {
  const columns = [
    { key: 'seq', title: 'Command', align: 'right' },
    { key: 'time', title: 'Time' },
    { key: 'text', title: 'Event' },
  ] as const;
  const table = renderTable(
    columns,
    entries.map((entry) => ({ ...entry, time: clockText(entry.time) })),
  );
  const more = isAbridged ? 'Repricings and missed trades further from the moment are not listed.\n' : '';
  return `== The life of order ${id}: ${state === 'unknown' ? '' : `${state}, `}${counted(filled, 'share')} traded${broken ? `, ${broken} of them broken` : ''}\n${table}${more}`;
}

function sentenceRows({ seq, time, order, findings, doubts = [], answer, story }: Explanation): object[] {
  return Object.entries({ finding: findings, doubt: doubts.map((text) => ({ text })), answer, story }).flatMap(
    ([part, sentences]) => sentences.map((sentence) => ({ ...sentence, seq, time, order, part })),
  );
}

function parseSeq(text: string): number {
  if (!/^[1-9]\d{0,14}$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1.');
  return Number(text);
}
