import type { RulebookName } from '../../engine/rulebooks.ts';
import { UNKNOWN_DAY } from '../formats/common/options.ts';
import type { Input } from '../formats/open.ts';
import type { Day } from '../runtime/time/instant.ts';
import { counted, listed } from '../runtime/wording.ts';
import { Numbering } from './core/numbering.ts';
import { NONE } from './core/step.ts';
import { RecordedJoin } from './recorded.ts';
import type { Source, SourceDoubts } from './source.ts';
import type { SymbolIndex } from './split/symbol-index.ts';

/** Below this, an index and threads cost about as much as they save. */
const MIN_BYTES_TO_SPLIT = 8 * 2 ** 20;
const DOUBTS_TOLD = 3;
const COMMANDS_SAMPLED = 1_000;

/** Keep it for as long as the files are open: it remembers where each symbol's lines are. */
export function filesSource(input: Input, rulebook: RulebookName, undated: Day = UNKNOWN_DAY): Source {
  const mayIndex =
    input.mode === 'orders' && !input.sources.some(({ format }) => ['fix', 'boe', 'events'].includes(format));
  const bytes = input.sources.reduce((sum, source) => sum + source.bytes, 0);
  const buildIndex = async (): Promise<SymbolIndex | undefined> =>
    mayIndex ? (await import('./split/symbol-index.ts')).SymbolIndex.of(input, undated) : undefined;
  let index: Promise<SymbolIndex | undefined> | undefined;
  return {
    mode: input.mode,
    rulebook,
    isJournal: false,
    doubts: () => doubtsOf(input),
    index: () => (index ??= buildIndex()),
    isWorthSplitting: async () => mayIndex && bytes >= MIN_BYTES_TO_SPLIT && (await beginsVaried(input)),
    async *read({ withRecorded } = {}) {
      const numbering = new Numbering(undated);
      const join = withRecorded ? new RecordedJoin(input.sources.length === 1) : undefined;
      for await (const records of input.batches()) {
        const batch = numbering.take(records, join);
        yield join ? { ...batch, steps: join.release() } : batch;
      }
      if (!join) return;
      yield { ...numbering.take(NONE), steps: join.release(0) };
      join.end();
    },
  };
}

function doubtsOf(input: Input): SourceDoubts {
  const { unreplayed, unreadFills } = input.counts();
  const leftOut = [
    unreplayed && `${counted(unreplayed, 'request')} that the engine has no command for`,
    unreadFills && `${counted(unreadFills, 'fill report')} with no size, price or symbol`,
  ].filter((text) => typeof text === 'string');
  const doubts = input.doubts();
  const sentences = [
    ...(leftOut.length > 0 ? [`The reading of the files left out ${listed(leftOut)}.`] : []),
    ...doubts.slice(0, DOUBTS_TOLD).map((doubt) => `In ${doubt}`),
    ...(doubts.length > DOUBTS_TOLD ? [`There are ${doubts.length} such warnings in all.`] : []),
  ];
  return {
    leftOut: sentences.join(' ') || undefined,
    unquoted: input.unquoted(),
  };
}

/** Whether no one symbol has most of the first commands. One deep book is played fastest as it is read. */
async function beginsVaried(input: Input): Promise<boolean> {
  const counts = new Map<string, number>();
  let sampled = 0;
  for await (const batch of input.batches()) {
    for (const record of batch) {
      const symbol = record.kind === 'command' && 'symbol' in record.command ? record.command.symbol : undefined;
      if (symbol === undefined) continue;
      counts.set(symbol, (counts.get(symbol) ?? 0) + 1);
      sampled++;
    }
    if (sampled >= COMMANDS_SAMPLED) break;
  }
  return counts.values().every((count) => count <= 0.75 * sampled);
}
