import type { Row } from '../cells/row.ts';
import { type MarketChange, NO_CHANGE } from '../common/records.ts';
import type { InputFile } from '../input/file.ts';
import { dollarsIn, symbolIn } from './cells.ts';

/** The consolidated tape's correction indicators, which Daily TAQ and Polygon share. */
const CORRECTIONS = new Map([
  [0, 'stands'],
  // It has the corrected price and size, at the original time.
  [1, 'stands'],
  [7, 'broken'],
  [8, 'broken'],
  // The message that cancelled an 8 or a 7.
  [10, 'cancel'],
  [11, 'cancel'],
  // The message that corrected a 1, with the wrong price and size.
  [12, 'broken'],
]);

/** Reads trades from rows with the columns `symbol`, `venue`, `price`, `size` and `correction`. */
export class TapeTrades {
  readonly #file: InputFile;
  /** Cancels, less the trades that are marked as cancelled. */
  #unmatched = 0;

  constructor(file: InputFile) {
    this.#file = file;
  }

  /** `isOfficialPrice` marks a venue's official open or close, which the tape publishes like a trade. */
  change(row: Row, isOfficialPrice: boolean): MarketChange {
    const code = row.integer('correction') ?? 0;
    const fate =
      CORRECTIONS.get(code) ?? row.refuseCell('correction', 'is not a correction indicator that the console knows.');
    if (fate === 'cancel') {
      this.#unmatched++;
      return NO_CHANGE;
    }
    const broken = fate === 'broken' || undefined;
    if (broken) this.#file.count('brokenTrades');
    if (broken && code !== 12) this.#unmatched--;
    const [symbol, price, size] = [
      symbolIn(row, 'symbol'),
      dollarsIn(row, 'price'),
      row.number('size') ?? row.missing('size'),
    ];
    if (size < 0 || size > Number.MAX_SAFE_INTEGER) row.refuseCell('size', 'is not a number of shares.');
    const qty = Math.floor(size);
    if (qty !== size) row.warn('a trade has a fraction of a share. Only whole shares are counted.');
    if (qty === 0 || price === 0) {
      this.#file.count('skipped');
      row.warn('trades with no price or no whole share are passed over.');
      return NO_CHANGE;
    }
    if (isOfficialPrice)
      row.warn("a row gives a venue's official open or close. It is in the volume, though it repeats a trade.");
    return { type: 'trade', symbol, venue: row.text('venue'), qty, price, broken };
  }

  end(): void {
    if (this.#unmatched <= 0) return;
    const text = `cancels of trades that the file does not mark as cancelled: ${this.#unmatched}.`;
    this.#file.warn(undefined, `${text} If those trades are in the file, they are in the volume.`);
  }
}
