// The fixture was written by version 1.0's engine, from `sessions` at seed 2012, and is never rewritten. Each case is a
// snapshot taken part of the way through a session, the commands after it, and the events that they gave.
import { deepStrictEqual } from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { Engine } from '../../engine/index.ts';

const fixture = new URL('../fixtures/engine-snapshots-1.json.gz', import.meta.url);
const cases = JSON.parse(gunzipSync(readFileSync(fixture)).toString());

test('a released snapshot restores, is saved again unchanged, and continues with the same events', () => {
  for (const { snapshot, commands, events } of cases) {
    const engine = Engine.restore(snapshot);
    deepStrictEqual(engine.snapshot(), snapshot);
    const given = commands.map((command) => engine.apply(command).map(({ tradeId: _, ...event }) => event));
    deepStrictEqual(given, events);
  }
});

test('the released snapshots hold slid, suspended and waiting orders', () => {
  const orders = cases.flatMap(({ snapshot }) => snapshot.orders);
  const kinds = [({ held }) => held, ({ ranked }) => ranked === null, ({ due }) => due];
  expect(kinds.map((kind) => orders.some(kind))).toEqual([true, true, true]);
});
