import { deepStrictEqual } from 'node:assert/strict';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { duplicateIdEvent, Engine, EventMerger, RULEBOOKS } from '../../engine/index.ts';
import { buy, engineAfter, hidden, midpoint, quote, rmo } from './scenario.ts';
import { runs, sessions } from './sessions.ts';

const rulebook = RULEBOOKS['edgx-2026'];

/** Moves a command to a symbol of its own, and says which; `null` for one that reaches every symbol. */
function inSymbol(command, symbol: string) {
  if (command.type === 'close' || command.type === 'rmo') return { symbol: null, command };
  const id = command.id && { id: `${symbol}-${command.id}` };
  return { symbol, command: { ...command, ...id, ...(command.symbol && { symbol }) } };
}

function splitGivesTheSame(day): void {
  const whole = new Engine(rulebook);
  const engines = new Map(['A', 'B', 'C'].map((symbol) => [symbol, new Engine(rulebook)]));
  const merger = new EventMerger();
  for (const { symbol, command } of day) {
    const events = whole.apply(command);
    const part = (engine) => ({
      prioritySeqs: engine.prioritySeqs(command),
      events: engine.applyAt(whole.seq, command),
    });
    deepStrictEqual(symbol ? part(engines.get(symbol)).events : merger.merge([...engines.values()].map(part)), events);
  }
}

test('an engine for each symbol gives the events of one engine for all', () => {
  const agrees = (...three) => {
    const lists = three.map(({ commands }, at) => commands.map((command) => inSymbol(command, 'ABC'[at])));
    const longest = Math.max(...lists.map((list) => list.length));
    const day = Array.from({ length: longest }, (_, at) => lists.flatMap((list) => list[at] ?? [])).flat();
    splitGivesTheSame([...day, inSymbol(rmo('withdrawn'), ''), inSymbol({ type: 'close' }, '')]);
  };
  fc.assert(fc.property(sessions, sessions, sessions, agrees), runs(40));
});

test('orders that one command repriced in two symbols keep their order at the close', () => {
  const each = (symbols: string, command) => [...symbols].map((symbol) => inSymbol(command, symbol));
  splitGivesTheSame([
    ...each('A', rmo('approved')),
    ...each('AB', quote('10.00', '10.06')),
    ...each('BA', buy('retail', 100, '10.02', { retail: 2, tif: 'day' })),
    ...each('AB', buy('peg', 100, undefined, midpoint)),
    ...each('A', rmo('disqualified')),
    ...each('A', { type: 'close' }),
  ]);
});

test('a command cannot be applied under a number already used', () => {
  expect(() => engineAfter([]).applyAt(2, quote())).toThrow('Command 2 cannot follow command 2.');
});

test('duplicateIdEvent is the rejection that the engine gives', () => {
  const order = buy('a', 100, '10.00', hidden);
  expect(engineAfter([order]).apply(order)).toEqual([duplicateIdEvent(4, 'a')]);
});
