import type { Command } from '../../../engine/commands.ts';
import type { CommandRecord, FileRecord } from '../common/records.ts';

/**
 * Lets one engine play several days of a journal, which each had an engine of their own. Numbers run on from day to
 * day, so the ids of trades do too, and what a new day would not have had is cleared before it begins.
 */
export class JoinedDays {
  readonly #quoted = new Set<string>();
  readonly #restricted = new Set<string>();
  #last: CommandRecord | undefined;
  #commands = 0;
  #earlierCommands = 0;

  nextDay(): CommandRecord[] {
    const commands: Command[] = [
      ...Array.from(this.#quoted, (symbol) => ({ type: 'quote', symbol }) as const),
      ...Array.from(this.#restricted, (symbol) => {
        return { type: 'symbol', symbol, lowerBand: '0', upperBand: '0', stale: false } as const;
      }),
    ];
    this.#quoted.clear();
    this.#restricted.clear();
    this.#commands += commands.length;
    this.#earlierCommands = this.#commands;
    return commands.map((command) => ({ ...(this.#last as CommandRecord), command, presumed: true }));
  }

  follow(record: FileRecord): FileRecord {
    if (record.kind === 'recorded') {
      const { recorded } = record;
      const renumbered =
        'tradeId' in recorded ? { ...recorded, tradeId: this.#renumber(recorded.tradeId as string) } : recorded;
      return { ...record, recorded: renumbered, seq: this.#commands };
    }
    if (record.kind !== 'command') return record;
    const { command } = record;
    this.#last = record;
    this.#commands++;
    if (command.type === 'quote') this.#quoted.add(command.symbol);
    if (command.type === 'symbol' && (command.lowerBand || command.upperBand || command.stale)) {
      this.#restricted.add(command.symbol);
    }
    return command.type === 'break'
      ? { ...record, command: { ...command, tradeId: this.#renumber(command.tradeId) } }
      : record;
  }

  #renumber(tradeId: string): string {
    return tradeId.replace(/^[1-9]\d*(?=-)/, (seq) => String(Number(seq) + this.#earlierCommands));
  }
}
