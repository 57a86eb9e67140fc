import type { ColDef } from 'ag-grid-community';

/** For a fee's decimal text. It keeps all five decimals, which lines up the points. */
export const DOLLARS: Pick<ColDef, 'type' | 'initialWidth' | 'valueFormatter' | 'comparator'> = {
  type: 'rightAligned',
  initialWidth: 122,
  valueFormatter: ({ value }) => (value ? dollars(value) : ''),
  comparator: (a: string, b: string) => Number(BigInt(a.replace('.', '')) - BigInt(b.replace('.', ''))),
};

export function dollars(amount: string): string {
  return amount.replace(/\B(?=(\d{3})+\.)/g, ',').replace(/^-?/, '$&$$');
}
