import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { toCsv, toXlsx } from '../../app/formats/tables/export.ts';
import { readTable } from '../../app/formats/tables/import.ts';
import { lines } from './files.ts';
import { workbook } from './workbook.ts';

const columns = { name: ['firm name'], amount: [], since: [], active: [] };
const read = (content: string | Uint8Array) =>
  readTable({ name: 'list', bytes: Buffer.from(content) }, { columns, required: ['name'] });
const text = (value: string, at = '') => `<c ${at && `r="${at}"`} t="inlineStr"><is><t>${value}</t></is></c>`;

test('a list is read by its headers, with the line of each row', async () => {
  const rows = await read(
    lines('Firms', '', 'Active;Firm Name;AMOUNT;Since', 'Yes;"A; B";1.234,5;02/03/2026', ';C;;31/03/2026'),
  );
  expect(
    rows.map((row) => [row.line, row.text('name'), row.decimal('amount'), row.day('since'), row.flag('active')]),
  ).toEqual([
    [4, 'A; B', '1234.5', '2026-03-02', true],
    [5, 'C', undefined, '2026-03-31', undefined],
  ]);
  expect(() => rows[0].integer('amount')).toThrow('list, line 4: amount "1.234,5" is not a whole number.');
});

test('a list without its columns says which it needs', async () => {
  await expect(read('a,b\n1,2\n')).rejects.toThrow('no header row was found. It needs columns named name.');
  await expect(read('name,Name\n1,2\n')).rejects.toThrow('two columns are named');
});

test.each([
  [false, 46101.5],
  [true, 44639.5],
])("a sheet's cells are read as it shows them (1904 dates: %s)", async (from1904, serial) => {
  const header = `<row r="3">${text('name', 'B3')}${text('amount')}${text('since')}${text('active')}</row>`;
  const cells = `<c r="B5" t="s"><v>0</v></c><c s="2"><v>10.040000000000001</v></c><c s="1"><v>${serial}</v></c><c t="b"><v>1</v></c>`;
  const uncalculated = `<row>${text('C', 'B6')}<c><f>1+1</f></c></row>`;
  const shared = '<si><r><t>A &amp; </t></r><r><t>B</t></r><rPh><t>guide</t></rPh></si>';
  const [row, other] = await read(workbook(`${header}<row r="5">${cells}</row>${uncalculated}`, { shared, from1904 }));
  expect([row.line, row.text('name'), row.decimal('amount'), row.day('since'), row.flag('active')]).toEqual([
    5,
    'A & B',
    '10.04',
    '2026-03-20',
    true,
  ]);
  expect(() => other.decimal('amount')).toThrow('line 6: amount "=1+1" is not a number');
});

const written = [{ key: 'name' }, { key: 'amount', kind: 'money' as const }];
const ROWS = [
  { name: '=1+1', amount: '-0.001' },
  { name: '@A;=B', amount: '712345.67' },
  { name: "'-x", amount: '1234567890123.4567' },
  { name: '007', amount: '1' },
];

test('CSV keeps text from running as a formula', () => {
  expect(toCsv(written, ROWS)).toBe(
    lines('name,amount', "'=1+1,-0.001", `"'@A;=B",712345.67`, "''-x,1234567890123.4567", '007,1'),
  );
});

test('xlsx has no formula, and what is written is read back exactly', async () => {
  const xlsx = await toXlsx([{ name: 'A/B', columns: written, rows: ROWS }]);
  expect(strFromU8(unzipSync(xlsx)['xl/worksheets/sheet1.xml'])).not.toContain('<f>');
  for (const content of [xlsx, toCsv(written, ROWS)]) {
    expect((await read(content)).map((row) => ({ name: row.text('name'), amount: row.decimal('amount') }))).toEqual(
      ROWS,
    );
  }
});
