import { type Decimal, formatPrice } from '../../../../engine/price.ts';
import type { RulebookName } from '../../../../engine/rulebooks.ts';
import { UNKNOWN_DAY } from '../../../formats/common/options.ts';
import { storedSpellings } from '../../../protocol/symbology.ts';
import { conditions } from '../../../replay/filter/sql.ts';
import { type Filter, UNDATED } from '../../../replay/filter/vocabulary.ts';
import { type Day, NANOS_PER_SECOND } from '../../../runtime/time/instant.ts';
import type { Db } from '../../../store/database.ts';
import type { ConsolidatedDay } from './consolidated.ts';
import { type Correlation, correlationsOf } from './correlations.ts';
import { type Figures, type FillFigures, figuresOf, fillFiguresOf, improvementOf, sharesExecuted } from './figures.ts';
import { type ProviderFigures, providersOf, type RmoFigures, rmosOf } from './firms.ts';
import { type MarkOutFigures, markOutFiguresOf } from './mark-out-figures.ts';
import { ALL } from './report-store.ts';
import { ratio, Sums } from './sums.ts';
import {
  BANDS,
  type Band,
  FILL_KINDS,
  type FillKind,
  type Flow,
  PROGRAM_KINDS,
  STEP_UPS,
  type StepUp,
} from './vocabulary.ts';

export interface SpanFigures extends Figures {
  readonly venueVolume: number;
  readonly shareOfVenue: number | null;
  /** Over the days whose consolidated volume is known, which `consolidatedDays` counts. */
  readonly shareOfConsolidated: number | null;
  readonly consolidatedDays: number;
}

export interface Period extends SpanFigures {
  /** `2026-11`, `2026-11-20` or `undated`. */
  readonly period: string;
  /** Its first and last trading days in the report. */
  readonly from: Day;
  readonly to: Day;
  readonly cumulativeImprovement: Decimal;
}

export interface RliTime {
  readonly symbol: string;
  readonly buySeconds: number;
  readonly sellSeconds: number;
  readonly eitherSeconds: number;
  readonly shareOfTime: number | null;
}

export interface Report extends SpanFigures {
  readonly rulebooks: readonly RulebookName[];
  /** The day whose figures may still change, if the report covers one. */
  readonly dayInProgress: Day | null;
  readonly months: readonly Period[];
  readonly days: readonly Period[];
  /** `program` totals the four kinds of interest that improve. */
  readonly fills: Readonly<Record<FillKind | StepUp | 'program', Readonly<Record<Band | 'all', FillFigures>>>>;
  readonly rmos: readonly RmoFigures[];
  readonly providers: readonly ProviderFigures[];
  readonly markOuts: Readonly<Record<Flow, readonly MarkOutFigures[]>>;
  readonly correlations: readonly Correlation[];
  readonly consolidatedMadeUp: boolean;
  readonly secondsOnRecord: number;
  readonly rli: readonly RliTime[];
}

/** One run's part of one day. */
interface DayRow {
  readonly day: Day;
  readonly rulebook: RulebookName;
  readonly ended: number;
  readonly sums: Sums;
  /** The sums of every member, whichever the report is of. */
  readonly venue: Sums;
}

type Market = ReadonlyMap<Day, ConsolidatedDay>;

/** Draws a report from the report store. It reads a row for each day and RMO, however many orders the day had. */
export function reportOf(db: Db, filter: Filter, consolidated: readonly ConsolidatedDay[]): Report {
  const market = new Map(consolidated.map((each) => [each.day, each]));
  const rows = tradingDaysOf(db, filter);
  const sums = Sums.of(rows.map((row) => row.sums));
  const days = periodsOf(rows, market, (day) => day);
  const byBand = (kinds: readonly (FillKind | StepUp)[]): Record<Band | 'all', FillFigures> => ({
    all: fillFiguresOf(sums, kinds, BANDS),
    dollar: fillFiguresOf(sums, kinds, ['dollar']),
    'sub-dollar': fillFiguresOf(sums, kinds, ['sub-dollar']),
  });
  const kinds = [...FILL_KINDS, ...STEP_UPS].map((kind) => [kind, byBand([kind])]);
  const span = spanOf(rows, market);
  return {
    ...span,
    rulebooks: [...new Set(rows.map(({ rulebook }) => rulebook))],
    dayInProgress: rows.find(({ ended }) => !ended)?.day ?? null,
    months: periodsOf(rows, market, (day) => day.slice(0, 7)),
    days,
    fills: { program: byBand(PROGRAM_KINDS), ...Object.fromEntries(kinds) },
    rmos: rmosOf(db, filter, sums, span.tradingDays),
    providers: providersOf(sums),
    markOuts: {
      retail: markOutFiguresOf(sums, 'retail'),
      other: markOutFiguresOf(Sums.of(rows.map((row) => row.venue)), 'other'),
    },
    correlations: correlationsOf(
      days.filter(({ period }) => period !== UNDATED),
      market,
    ),
    consolidatedMadeUp: rows.some(({ day }) => market.get(day)?.madeUp),
    ...rliOf(db, filter),
  };
}

// A day with nothing for the symbol or member is kept, so that averages are over all the venue's trading days.
function tradingDaysOf(db: Db, { symbol = ALL, member = ALL, ...range }: Filter): DayRow[] {
  const [where, values] = conditions(range);
  const measures = `SELECT measures FROM sums WHERE (sums.run, sums.day) = (days.run, days.day) AND symbol IN (?, ?) AND member = ?`;
  const rows = db.prepare<unknown[], Pick<DayRow, 'day' | 'rulebook' | 'ended'> & { own: string; all: string }>(
    `SELECT day, rulebook, ended, ifnull((${measures}), '[]') AS own, ifnull((${measures}), '[]') AS "all"
     FROM days JOIN runs ON id = run WHERE traded AND ${where} ORDER BY day, run`,
  );
  const symbols = storedSpellings(symbol);
  return rows.all(symbols, member, symbols, ALL, values).map(({ own, all, ...row }) => {
    const venue = Sums.parse(all);
    return { ...row, sums: member === ALL ? venue : Sums.parse(own), venue };
  });
}

function periodsOf(rows: readonly DayRow[], market: Market, nameOf: (day: Day) => string): Period[] {
  let cumulative = 0n;
  const groups = Map.groupBy(rows, ({ day }) => (day === UNKNOWN_DAY ? UNDATED : nameOf(day)));
  return Array.from(groups, ([period, group]) => {
    cumulative += improvementOf(Sums.of(group.map(({ sums }) => sums)));
    const [from = UNKNOWN_DAY, to = from] = [group[0]?.day, group.at(-1)?.day];
    return { period, from, to, ...spanOf(group, market), cumulativeImprovement: formatPrice(cumulative) };
  });
}

function spanOf(rows: readonly DayRow[], market: Market): SpanFigures {
  const sums = Sums.of(rows.map((row) => row.sums));
  const venueVolume = rows.reduce((total, row) => total + row.venue.get('venue-volume'), 0n);
  // Each undated run counts as a day of its own.
  const tradingDays = new Set(rows.map(({ day }, at) => (day === UNKNOWN_DAY ? at : day))).size;
  const covered = rows.filter(({ day }) => market.get(day)?.volume);
  const coveredDays = [...new Set(covered.map(({ day }) => day))];
  const consolidatedVolume = coveredDays.reduce((total, day) => total + BigInt(market.get(day)?.volume ?? 0), 0n);
  return {
    ...figuresOf(sums, tradingDays),
    venueVolume: Number(venueVolume),
    shareOfVenue: ratio(sharesExecuted(sums), venueVolume),
    shareOfConsolidated: ratio(sharesExecuted(Sums.of(covered.map((row) => row.sums))), consolidatedVolume),
    consolidatedDays: coveredDays.length,
  };
}

// The RLI is for a whole symbol, so the member filter does not apply.
function rliOf(db: Db, { member: _, symbol, ...range }: Filter): Pick<Report, 'secondsOnRecord' | 'rli'> {
  const select = <Row>(columns: string, table: string, filter: Filter, rest = ''): Row[] => {
    const [where, values] = conditions(filter);
    const sql = `SELECT ${columns} FROM ${table} JOIN runs ON id = run WHERE ${where} ${rest}`;
    return db.prepare<unknown[], Row>(sql).raw().safeIntegers().all(values);
  };
  const seconds = (nanos: bigint): number => ratio(nanos, NANOS_PER_SECOND) ?? 0;
  const onRecord = select<[bigint | null]>('sum(on_record)', 'days', range)[0]?.[0] ?? 0n;
  const symbols = select<[string, bigint, bigint, bigint]>(
    'symbol, sum(buy), sum(sell), sum(either)',
    'rli',
    { ...range, symbol },
    'GROUP BY symbol HAVING sum(either) > 0 ORDER BY sum(either) DESC, symbol',
  );
  return {
    secondsOnRecord: seconds(onRecord),
    rli: symbols.map(([name, buy, sell, either]) => ({
      symbol: name,
      buySeconds: seconds(buy),
      sellSeconds: seconds(sell),
      eitherSeconds: seconds(either),
      shareOfTime: ratio(either, onRecord),
    })),
  };
}
