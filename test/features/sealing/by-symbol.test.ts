import { expect, test, vi } from 'vitest';
import { explain } from '../../../app/features/investigation/explain/explain.ts';
import { SymbolTimelines } from '../../../app/features/investigation/timeline/by-symbol.ts';
import { findTime, findTimeIn } from '../../../app/features/investigation/timeline/find.ts';
import { momentAt } from '../../../app/features/investigation/timeline/moment.ts';
import { Timeline } from '../../../app/features/investigation/timeline/timeline.ts';
import { journalSource } from '../../../app/replay/journal-source.ts';
import { onlySymbol } from '../../../app/replay/runner.ts';
import { TableReader } from '../../../app/runtime/parquet/table-reader.ts';
import { seeded } from '../../bench/workload.ts';
import { startHost } from '../../support/host.ts';
import { busyDay, endDay } from './support.ts';

test('one symbol of a sealed day reads only its own part, and gives the answers of the whole day', async () => {
  const host = await startHost();
  const commands = busyDay(30_000, 200);
  for (let at = 0; at < commands.length; at += 1_000) {
    host.setTime(`2026-11-20T10:${String(at / 1_000).padStart(2, '0')}:00-05:00`);
    await host.submit(...commands.slice(at, at + 1_000));
  }
  const dayId = await endDay(host);
  const source = journalSource(host.context.journal, dayId);
  using whole = await Timeline.open(source);
  await host.as('administrator')('sealing.seal', {});

  const groupsRead = vi.spyOn(TableReader.prototype, 'group');
  const steps = Array.from((await onlySymbol(source, 'AAFA')).read()).flatMap((batch) => batch.steps);
  // Commands and events, of the symbol and of those that reach every symbol. The day has 18 groups.
  expect(groupsRead.mock.calls).toHaveLength(4);
  groupsRead.mockRestore();
  expect(new Set(steps.map(({ command }) => command.symbol))).toEqual(new Set([undefined, 'AAFA']));

  using parts = new SymbolTimelines(source);
  const random = seeded(1);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const orders = commands.filter(({ type, id }) => type === 'order' && id !== 'twice');
  const trades = whole.tape.between(0, commands.length, undefined, 10_000);
  const questions = Array.from({ length: 6 }, () => {
    const [seq, trade, order] = [1 + Math.floor(random() * commands.length), pick(trades), pick(orders)];
    return [
      { seq: trade.seq, order: trade.maker },
      { seq, order: order.id, symbol: order.symbol },
      { seq, member: order.member },
    ];
  }).flat();
  let split = 0;
  for (const question of [...questions, { seq: commands.length }]) {
    const part = await parts.about(question);
    if (!part) continue;
    if (part.totals.symbols.size <= 2) split++;
    expect(explain(part, question)).toEqual(explain(whole, question));
    expect(part.summary().audit.divergences).toBe(whole.summary().audit.divergences);
  }
  expect(split).toBeGreaterThan(questions.length / 2);
  expect(await parts.about({ order: 'twice' })).toBeUndefined();

  for (const { symbol, member } of [pick(orders), pick(orders)]) {
    const part = await parts.about({ symbol });
    const place = await findTimeIn(source, part, '10:11:30', { symbol, member });
    expect(place).toEqual(findTime(whole, '10:11:30', { symbol, member }));
    expect(momentAt(whole, place.seq, symbol, member, part)).toEqual(momentAt(whole, place.seq, symbol, member));
  }
}, 90_000);
