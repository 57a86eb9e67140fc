import { type ReactNode, useMemo, useRef, useState } from 'react';
import { ComboBox, Input, ListBox, ListBoxItem, Popover } from 'react-aria-components';
import { canonicalSymbol } from '../../app/protocol/symbology.ts';

const MOST_OFFERED = 50;

interface SymbolSearchProps {
  readonly symbol: string;
  /** Busiest first. */
  readonly symbols: readonly string[];
  readonly onChoose: (symbol: string) => void;
}

/** The very symbol in any spelling, then those that begin so, then those that hold the text. */
function matchesOf(symbols: readonly string[], text: string): string[] {
  const typed = text.trim().toUpperCase();
  if (typed === '') return symbols.slice(0, MOST_OFFERED);
  const spellings = [text.trim(), canonicalSymbol(text.trim()), canonicalSymbol(typed)];
  const holding = symbols.filter((symbol) => symbol.toUpperCase().includes(typed));
  const ordered = [
    ...spellings.filter((spelling) => symbols.includes(spelling)),
    ...holding.filter((symbol) => symbol.toUpperCase().startsWith(typed)),
    ...holding,
  ];
  return [...new Set(ordered)].slice(0, MOST_OFFERED);
}

/** Offers the busiest symbols, and narrows them as the person types. Enter takes the first. */
export function SymbolSearch({ symbol, symbols, onChoose }: SymbolSearchProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  const input = useRef<HTMLInputElement>(null);
  const offered = useMemo(() => matchesOf(symbols, typed ?? '').map((id) => ({ id })), [symbols, typed]);
  const choose = (chosen: string | undefined): void => {
    setTyped(undefined);
    if (chosen === undefined || chosen === symbol) return;
    onChoose(chosen);
    // While the box has the focus, the new symbol's arrival would count as typing and open the list again.
    input.current?.blur();
  };
  return (
    <ComboBox
      aria-label="Symbol"
      className="field symbol-search"
      menuTrigger="focus"
      allowsEmptyCollection
      items={offered}
      selectedKey={symbol}
      inputValue={typed ?? symbol}
      onInputChange={setTyped}
      onSelectionChange={(key) => choose(key === null ? undefined : String(key))}
    >
      <Input
        ref={input}
        placeholder="Symbol"
        onFocus={({ target }) => target.select()}
        onKeyDownCapture={({ key, currentTarget }) => {
          if (key === 'Enter' && typed && !currentTarget.getAttribute('aria-activedescendant')) choose(offered[0]?.id);
        }}
      />
      <Popover className="replay-menu symbol-matches">
        <ListBox<{ id: string }> renderEmptyState={() => <small>No such symbol is in these records.</small>}>
          {({ id }) => <ListBoxItem>{id}</ListBoxItem>}
        </ListBox>
      </Popover>
    </ComboBox>
  );
}
