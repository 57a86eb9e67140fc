import type { Command } from '../../../engine/commands.ts';
import type { PlayedEvent, Step } from './step.ts';

/** The symbols that a command can change: the one that it names, that of the order that it names, or any. */
export type Reach = 'symbol' | 'order' | 'every-symbol';

export function reachOf(command: Command): Reach {
  switch (command.type) {
    case 'quote':
    case 'order':
    case 'symbol':
    case 'break':
      return 'symbol';
    case 'cancel-all':
      return command.symbol === undefined ? 'every-symbol' : 'symbol';
    case 'cancel':
    case 'replace':
      return 'order';
    case 'rmo':
    case 'member':
    case 'market':
    case 'close':
      return 'every-symbol';
  }
}

/**
 * Whether a played step can be right only if every symbol was played with it. A command's trades are numbered in one
 * run across symbols, so a part of the venue cannot tell their ids; and a rejection would be repeated by every part.
 */
export function needsEverySymbol({
  command,
  events,
}: Pick<Step, 'command'> & { readonly events: readonly Pick<PlayedEvent, 'type'>[] }): boolean {
  if (command === undefined || reachOf(command) !== 'every-symbol') return false;
  return events.some(({ type }) => type === 'trade' || type === 'rejected');
}
