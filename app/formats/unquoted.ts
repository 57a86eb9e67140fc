import { listed } from '../runtime/wording.ts';
import type { FileRecord } from './common/records.ts';
import type { Outline } from './input/detected-file.ts';
import { dayOf } from './orders/window.ts';

const MOST_NAMED = 10;

/** At the end, tells `onUnquoted` of the symbols that have orders or trades on some day, and no quote on that day. */
export async function* watchQuotes(
  outlines: AsyncIterable<Outline>,
  onUnquoted: (text: string) => void,
): AsyncGenerator<Outline> {
  const [active, quoted] = [new Map<string, Set<string>>(), new Map<string, Set<string>>()];
  const note = (days: typeof active, symbol: string, { time }: FileRecord): void => {
    const day = dayOf(time) ?? '';
    if (!days.get(day)?.add(symbol)) days.set(day, new Set([symbol]));
  };
  for await (const outline of outlines) {
    for (const record of outline.records) {
      const input = record.kind === 'command' ? record.command : record.kind === 'market' ? record.change : undefined;
      if (input?.type === 'quote') note(quoted, input.symbol, record);
      else if (input?.type === 'order' || input?.type === 'trade') note(active, input.symbol, record);
    }
    yield outline;
  }
  const isQuoted = (day: string, symbol: string): boolean =>
    quoted.entries().some(([its, symbols]) => (its === day || its === '' || day === '') && symbols.has(symbol));
  const lacking = [...active].flatMap(([day, symbols]) =>
    [...symbols]
      .filter((symbol) => !isQuoted(day, symbol))
      .map((symbol) => (isQuoted('', symbol) ? `${symbol} on ${day}` : symbol)),
  );
  const names = [...new Set(lacking)].sort();
  if (names.length === 0) return;
  const shown =
    names.length > MOST_NAMED ? [...names.slice(0, MOST_NAMED), `${names.length - MOST_NAMED} more`] : names;
  onUnquoted(
    `The files hold orders but no quotes for ${listed(shown)}. The NBBO there is this book's alone, so price improvement and trade-throughs cannot be judged.`,
  );
}
