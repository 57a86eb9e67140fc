import { deepStrictEqual } from 'node:assert/strict';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { needsEverySymbol, reachOf } from '../../app/replay/core/reach.ts';
import { Engine, RULEBOOKS } from '../../engine/index.ts';
import { buy, engineAfter, quote } from './scenario.ts';
import { controlledSessions, runs, sessions } from './sessions.ts';

const rulebook = RULEBOOKS['edgx-2026'];

/** Moves a command to another symbol. `symbol` is `null` for a command that reaches every symbol. */
function inSymbol(command, symbol: string) {
  const id = command.id && { id: `${symbol}-${command.id}` };
  const ids = command.ids && { ids: command.ids.flatMap((each) => [`A-${each}`, `B-${each}`]) };
  const moved = { ...command, ...id, ...ids, ...(command.symbol && { symbol }) };
  return { symbol: reachOf(command) === 'every-symbol' ? null : symbol, command: moved };
}

test('an engine that plays one symbol gives that symbol’s events, with the whole day’s seq and tradeId', () => {
  const agrees = (...two) => {
    const lists = two.map(({ commands }, at) => commands.map((command) => inSymbol(command, 'AB'[at])));
    const longest = Math.max(...lists.map((list) => list.length));
    const day = Array.from({ length: longest }, (_, at) => lists.flatMap((list) => list[at] ?? [])).flat();
    const [whole, part] = [new Engine(rulebook), new Engine(rulebook)];
    for (const { symbol, command } of day) {
      const events = whole.apply(command).filter((event) => event.symbol !== 'B');
      if (symbol === 'B') continue;
      const own = part.applyAt(whole.seq, command);
      // From here the runner plays the whole day on one engine.
      if (needsEverySymbol({ command, events: own })) return;
      deepStrictEqual(own, events);
    }
  };
  fc.assert(fc.property(sessions, sessions, agrees), runs(40));
  fc.assert(fc.property(controlledSessions, controlledSessions, agrees), runs(60));
});

test('a command cannot be applied under a number already used', () => {
  expect(() => engineAfter([]).applyAt(2, quote())).toThrow('Command 2 cannot follow command 2.');
});

test('any text can be a symbol, and symbols are listed in order of first appearance', () => {
  const names = ['__proto__', '7', 'constructor'];
  const engine = engineAfter(names.map((symbol) => buy(symbol, 100, '10.00', { symbol })));
  expect(engine.symbols()).toEqual(['ABC', ...names]);
  expect(names.map((name) => engine.symbol(name).restingOrders)).toEqual([1, 1, 1]);
  expect(engine.symbol('toString')).toBeUndefined();
});
