import type { Decimal } from '../../../engine/price.ts';
import { MAX_DECIMAL_LENGTH } from '../../protocol/command-fields.ts';
import { BadCell, type Cell } from './cell.ts';

type Mark = '.' | ',';

const NOT_A_NUMBER = new BadCell('is not a number.');
const AMBIGUOUS = new BadCell(
  'is ambiguous: its mark may set off decimals or thousands. Say which with --decimal point or --decimal comma.',
);
const DRESSED =
  /^([+-]?)\s*(?:US\$|USD|\$)?\s*([+-]?)([\d.,][\d.,' ]*?)(?:e([+-]?\d{1,3}))?\s*(?:USD|\$|shares?|shs?)?$/i;
const EITHER_WAY = /^[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = {
  '.': /^(\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+)(?:\.(\d*))?$/,
  ',': /^(\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,(\d*))?$/,
};

/**
 * Reads one file's numbers as plain decimal text, without floating point. `1,234` and `1.234` can be read two ways,
 * and the file's other numbers decide.
 */
export class Numbers {
  readonly #seen = new Set<Mark>();
  readonly #stated: Mark | undefined;
  readonly #usual: Mark | undefined;

  /** `usual` is the decimal mark that the kind of file implies, as semicolons between fields imply a comma. */
  constructor(hint: 'point' | 'comma' | undefined, usual?: Mark) {
    this.#stated = hint && (hint === 'point' ? '.' : ',');
    this.#usual = usual;
  }

  /** Notes the decimal mark of a cell further down, before an ambiguous one is read. */
  preview(cell: Cell): void {
    if (typeof cell === 'string' && cell.length <= MAX_DECIMAL_LENGTH) this.read(cell, false);
  }

  /** `whole` says that a count is expected, so that `1,500` is no fraction. */
  read(cell: Cell, whole: boolean): Decimal | BadCell {
    if (typeof cell === 'number') return Number.isFinite(cell) ? plainNumber(cell) : NOT_A_NUMBER;
    if (typeof cell === 'boolean' || cell.length > MAX_DECIMAL_LENGTH) return NOT_A_NUMBER;
    if (/^-?\d+$/.test(cell)) return cell;
    if (this.#mark() === '.' && /^\d+\.\d+$/.test(cell)) return cell;
    const text = cell
      .normalize('NFKC')
      .replace('\u2212', '-')
      .replaceAll('’', "'")
      .replace(/^\((.*)\)$/, '-$1');
    const [, before, after, digits = '', exponent] = DRESSED.exec(text) ?? [];
    if (!/\d/.test(digits) || (before && after)) return NOT_A_NUMBER;
    const eitherWay = EITHER_WAY.test(digits) && exponent === undefined;
    const mark = eitherWay ? (this.#mark() ?? this.#likelyMark(digits, whole)) : evidentMark(digits);
    if (!mark) return AMBIGUOUS;
    const [, units, fraction] = GROUPED[mark].exec(digits) ?? [];
    if (units === undefined) return NOT_A_NUMBER;
    if (!eitherWay && fraction) this.#seen.add(mark);
    const plain = shift(units.replace(/\D/g, ''), fraction ?? '', Number(exponent ?? 0));
    return before === '-' || after === '-' ? `-${plain}` : plain;
  }

  /** Whether a reading deserves a second look: a price taken for thousands, a count for a fraction, or a guess. */
  isDoubtful(cell: Cell, reading: Decimal, whole: boolean): boolean {
    if (this.#stated || typeof cell !== 'string' || !EITHER_WAY.test(cell)) return false;
    return reading.includes('.') === whole || (!whole && cell.includes(',') && !this.#mark());
  }

  #mark(): Mark | undefined {
    return this.#stated ?? (this.#seen.size === 1 ? (this.#seen.has('.') ? '.' : ',') : undefined);
  }

  #likelyMark(digits: string, whole: boolean): Mark | undefined {
    if (digits.includes(',')) return whole ? '.' : this.#usual === ',' && this.#seen.size === 0 ? ',' : undefined;
    if (this.#usual === '.') return '.';
    if (whole) return digits.endsWith('.000') ? undefined : ',';
    return this.#seen.size === 0 ? '.' : undefined;
  }
}

/** The last mark sets off decimals, unless it comes more than once. */
function evidentMark(digits: string): Mark {
  const [last, other]: [Mark, Mark] = digits.lastIndexOf(',') > digits.lastIndexOf('.') ? [',', '.'] : ['.', ','];
  return digits.indexOf(last) === digits.lastIndexOf(last) ? last : other;
}

/** A number's shortest decimal spelling, with no exponent. */
export function plainNumber(value: number): Decimal {
  const [, sign, units, fraction = '', exponent] = /^(-?)(\d+)(?:\.(\d+))?e(.+)$/.exec(String(value)) ?? [];
  return units === undefined ? String(value) : sign + shift(units, fraction, Number(exponent));
}

function shift(units: string, fraction: string, exponent: number): Decimal {
  const point = units.length + exponent;
  const digits = '0'.repeat(Math.max(0, -point)) + (units + fraction).padEnd(point, '0');
  const decimals = digits.slice(Math.max(0, point));
  const whole = digits.slice(0, Math.max(0, point)).replace(/^0+/, '') || '0';
  return decimals ? `${whole}.${decimals}` : whole;
}
