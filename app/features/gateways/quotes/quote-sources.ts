/** One connection's share of the market: the symbols whose latest quote it sent. */
export interface QuoteSource {
  readonly remote: string;
  readonly symbols: Set<string>;
  heardAtMs: number;
}

/** Which connection each symbol depends on, so that one that dies takes only its own symbols with it. */
export class QuoteSources {
  readonly #live = new Set<QuoteSource>();
  readonly #ofSymbol = new Map<string, QuoteSource>();

  get size(): number {
    return this.#live.size;
  }

  hear(source: QuoteSource, nowMs: number, quoted?: string): void {
    source.heardAtMs = nowMs;
    this.#live.add(source);
    if (quoted === undefined || source.symbols.has(quoted)) return;
    this.#ofSymbol.get(quoted)?.symbols.delete(quoted);
    this.#ofSymbol.set(quoted, source);
    source.symbols.add(quoted);
  }

  silentSince(sinceMs: number): QuoteSource[] {
    return [...this.#live].filter(({ heardAtMs }) => heardAtMs <= sinceMs);
  }

  /** Gives the symbols that are left with no source. */
  drop(source: QuoteSource): string[] {
    const symbols = [...source.symbols];
    for (const symbol of symbols) this.#ofSymbol.delete(symbol);
    source.symbols.clear();
    this.#live.delete(source);
    return symbols;
  }
}
