import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { QuoteFile } from '../../../app/features/simulator/quote-file.ts';
import { Simulation } from '../../../app/features/simulator/simulation.ts';
import { startHost } from '../../support/host.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { hasSharedData, sharedData } from '../../support/shared-data.ts';
import { RETL } from '../market/commands.ts';

const BOOK = '100500,100,100000,100\n100500,100,100100,100\n100600,100,100100,100\n';
const MESSAGES = '34200.0,1,1,100,100000,1\n34201.5,1,2,100,100100,1\n34260.0,3,3,100,100500,-1\n';

function lobster(book = BOOK, messages = MESSAGES) {
  const stem = join(scratchFolder(), 'MADE_2012-06-21_34200000_57600000');
  writeFileSync(`${stem}_orderbook_1.csv`, book);
  if (messages) writeFileSync(`${stem}_message_1.csv`, messages);
  return `${stem}_orderbook_1.csv`;
}

async function play(context, path) {
  const file = await QuoteFile.open(path);
  const simulation = new Simulation(context, file);
  await simulation.resumeFile();
  return { file, simulation };
}

test("quotes come at the file's own times, and a restart goes on from the same place", async () => {
  const path = lobster();
  const { context } = await startHost();
  const away = () => context.venue.engine.symbol('MADE').away;
  const first = await play(context, path);
  expect(first.simulation.featured).toBe('MADE');
  await first.simulation.step(0, 1_499);
  expect(away()).toEqual({ bid: 100_000, ask: 100_500 });
  await first.simulation.step(0, 1);
  expect(away()).toEqual({ bid: 100_100, ask: 100_500 });
  expect(first.file.progress).toMatchObject({ played: 2, total: 3, time: '2012-06-21T09:30:01.500-04:00' });
  await first.file.close();

  const second = await play(context, path);
  await second.simulation.step(500);
  expect([away(), second.file.progress.played]).toEqual([{ bid: 100_100, ask: 100_600 }, 3]);
});

test('a book file without its message file is played evenly', async () => {
  const { file, simulation } = await play((await startHost()).context, lobster(BOOK, ''));
  await simulation.step(0, 500);
  expect(file.progress).toMatchObject({ played: 2, time: null });
  await file.close();
});

test.each([
  ['a bad row', () => lobster(`${BOOK}1,2,oops,4\n`, ''), /orderbook_1\.csv, line 4/],
  ['nothing in it', () => lobster('', ''), /orderbook_1\.csv/],
  ['no such name', () => join(scratchFolder(), 'absent.csv'), /absent\.csv/],
])('a file with %s is refused at the start', async (_, make, message) => {
  const refusal = await startHost({ mode: 'demo', demo: { quotesFile: make() } }).catch((error) => error);
  expect(refusal).toMatchObject({ name: 'Refusal', message: expect.stringMatching(message) });
});

test.skipIf(!hasSharedData)('the whole AMZN day plays, with Retail Orders improved around its quotes', async () => {
  const { context, submit, as } = await startHost();
  await submit(RETL);
  const { file, simulation } = await play(
    context,
    sharedData('lobster', 'AMZN_2012-06-21_34200000_57600000_orderbook_1.csv'),
  );
  while (file.progress.played < file.progress.total) await simulation.step(30, 120_000);

  const { away, totals } = await as('desk')('market.book', { symbol: 'AMZN' });
  expect(away).toEqual({ bid: 2_205_100, ask: 2_206_400 });
  expect(Number(totals.improvement)).toBeGreaterThan(0);
  const events = [...context.journal.entries(1)].flatMap((entry) => entry.events);
  expect(events.filter(({ type }) => type === 'rejected')).toEqual([]);
});
