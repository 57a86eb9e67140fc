import type { Command } from '../../engine/commands.ts';
import type { RejectedEvent } from '../../engine/events.ts';
import { Engine } from '../../engine/index.ts';

/** A command made the engine throw. It is kept out of the journal, so that no replay meets it. */
export interface EngineFault {
  readonly command: Command;
  readonly source: string;
  readonly error: unknown;
  /** The symbol to halt. A command that reaches many symbols may fail in none of them alone. */
  readonly symbol: string | undefined;
}

const ABOUT_ONE_BOOK: ReadonlySet<Command['type']> = new Set(['order', 'replace', 'cancel', 'quote', 'symbol']);

/** A mass cancel or a disqualification must still take effect, so it is tried again once the symbol is halted. */
export function isRetried({ type }: Command): boolean {
  return !ABOUT_ONE_BOOK.has(type);
}

/** `engine` is the state before the command. */
export function symbolAtFault(engine: Engine, command: Command): string | undefined {
  if ('symbol' in command && command.symbol !== undefined) return command.symbol;
  if ('id' in command) return engine.order(command.id)?.symbol;
  // Symbols do not interact, so copies of the engine with half of them narrow it down.
  const snapshot = engine.snapshot();
  const failsIn = (symbols: readonly string[]): boolean => {
    const kept = new Set(symbols);
    const orders = snapshot.orders.filter(({ entered }) => kept.has(entered.symbol));
    try {
      Engine.restore({ ...snapshot, orders }).apply(command);
      return false;
    } catch {
      return true;
    }
  };
  let suspects = engine.symbols();
  if (failsIn([]) || !failsIn(suspects)) return undefined;
  while (suspects.length > 1) {
    const half = suspects.splice(suspects.length >> 1);
    if (failsIn(half)) suspects = half;
  }
  return suspects[0];
}

export function faultRejection(command: Command, seq: number, symbol: string | undefined): RejectedEvent {
  const id = 'id' in command ? command.id : (symbol ?? '');
  const text = 'The exchange met a fault of its own, and did not carry this out.';
  return symbol === undefined
    ? { type: 'rejected', seq, id, reason: 'invalid', text }
    : { type: 'rejected', seq, id, reason: 'halted', text: `${symbol} is halted. ${text}` };
}

/** Each fault costs a recovery, so what has failed is not run again until its symbol resumes or the day ends. */
export class FailedCommands {
  readonly #symbols = new Map<string, string>();
  readonly #unhaltable = new Set<string>();

  add(command: Command, symbol: string): void {
    if (command.type !== 'symbol' && !isRetried(command)) this.#symbols.set(keyOf(command), symbol);
  }

  /** Even the halt failed, so the symbol's orders and quotes are kept from the engine here. */
  addSymbol(symbol: string): void {
    this.#unhaltable.add(symbol);
  }

  canHalt(symbol: string): boolean {
    return !this.#unhaltable.has(symbol);
  }

  /** The symbol in which the command would fail again, if it would. */
  symbolOf(command: Command, engine: Engine): string | undefined {
    if (this.#symbols.size + this.#unhaltable.size === 0 || command.type === 'symbol' || isRetried(command)) return;
    const symbol = symbolAtFault(engine, command);
    if (symbol === undefined) return undefined;
    const isBarred = command.type !== 'cancel' && this.#unhaltable.has(symbol);
    return isBarred || this.#symbols.get(keyOf(command)) === symbol ? symbol : undefined;
  }

  resume(symbol: string): void {
    this.#unhaltable.delete(symbol);
    for (const [key, each] of this.#symbols) if (each === symbol) this.#symbols.delete(key);
  }

  clear(): void {
    this.#symbols.clear();
    this.#unhaltable.clear();
  }
}

function keyOf(command: Command): string {
  return `${command.type} ${'id' in command ? command.id : 'symbol' in command ? command.symbol : ''}`;
}
