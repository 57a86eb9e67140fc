import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { databasePath, readDatabase } from '../../app/store/database.ts';
import { Journal } from '../../app/store/journal.ts';
import { sha256 } from '../../app/store/sha256.ts';
import { makeSnapshot } from '../../app/venue/snapshot-job.ts';
import { Engine, RULEBOOKS } from '../../engine/index.ts';
import { scratchFolder } from '../support/scratch.ts';
import { commandAt } from './load.ts';

const KILLS = 50;
const KILLS_A_SNAPSHOT = 4;
/** Loading the features takes most of a start and changes nothing in a commit, so most victims are the venue alone. */
const KILLS_A_WHOLE_HOST = 7;

async function runAndKill(dataDir: string, extent: 'host' | 'venue', acknowledgements: number, delayMs: number) {
  const child = spawn(process.execPath, [`${import.meta.dirname}/victim.ts`, dataDir, extent], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  const lines: string[] = [];
  for await (const line of createInterface(child.stdout)) {
    // The delay moves the kill off the end of a commit, and into the engine, the inserts or the sync.
    if (lines.push(line) === acknowledgements) setTimeout(() => child.kill('SIGKILL'), delayMs);
  }
  expect(await closed).toEqual([null, 'SIGKILL']);
  const [restoredSeq, restoredBooks] = lines[0].split(' ');
  // The kill may have cut the last line short.
  return {
    restoredSeq: Number(restoredSeq),
    restoredBooks,
    lastAcknowledged: Math.max(...lines.slice(-2).map(Number)),
  };
}

test(`killed at ${KILLS} random points, the venue restarts with every acknowledged command and the same book`, async () => {
  const dataDir = scratchFolder();
  const points = fc.sample(fc.noBias(fc.tuple(fc.integer({ min: 2, max: 1_000 }), fc.integer({ min: 0, max: 20 }))), {
    seed: 1124,
    numRuns: KILLS + 1,
  });
  // Never stopped, and given each command exactly once.
  const witness = new Engine(RULEBOOKS['byx-2025']);
  let acknowledged = 0;

  for (const [kill, [acknowledgements, delayMs]] of points.entries()) {
    const extent = kill % KILLS_A_WHOLE_HOST === 0 ? 'host' : 'venue';
    const { restoredSeq, restoredBooks, lastAcknowledged } = await runAndKill(
      dataDir,
      extent,
      acknowledgements,
      delayMs,
    );
    expect(restoredSeq).toBeGreaterThanOrEqual(acknowledged);

    const db = readDatabase(databasePath(dataDir));
    for (const { seq, command, events } of new Journal(db).page(1, witness.seq, restoredSeq - witness.seq)) {
      const sent = { ...commandAt(witness.seq + 1), time: command.time };
      const expected = { seq: witness.seq + 1, command: sent, events: witness.apply(sent) };
      expect(JSON.stringify({ seq, command, events })).toBe(JSON.stringify(expected));
    }
    const day = new Journal(db).day(1);
    db.close();
    // The host would make one far less often. The first restarts have none, and the rest replay a tail after it.
    if ((kill + 1) % KILLS_A_SNAPSHOT === 0) makeSnapshot({ path: db.name, day, seq: restoredSeq });
    expect(witness.seq).toBe(restoredSeq);
    expect(restoredBooks).toBe(sha256(JSON.stringify(witness.symbols().map((symbol) => witness.book(symbol)))));
    acknowledged = lastAcknowledged;
  }
  expect(witness.seq).toBeGreaterThan(20_000);
}, 300_000);
