import { expect, test } from 'vitest';
import { Pdf } from '../../../app/formats/pdf/pdf.ts';
import { pagesOf, textOf } from './read.ts';

const blank = () => new Pdf({ title: 'Example', footer: 'Footer', created: new Date(0) });

test.each([
  'Łódź Đăng Nguyễn Işık Ærø',
  'Χρηματιστηριακή Ωμέγα',
  'Ценные бумаги Їжак Қазақ',
  '=1+1 <img src=x> (a\\b)',
])('%s prints as it was typed', async (name) => {
  const text = await textOf(await blank().title(name).paragraph(name.normalize('NFD')).finish());
  expect(text).toBe(`${name} ${name} Footer Page 1 of 1`);
});

test('a character that the font lacks is spelled out', async () => {
  expect(await textOf(await blank().paragraph('A 中\u0007').finish())).toContain('A [U+4E2D][U+0007]');
});

test('a long table repeats its header on numbered pages and loses no row', async () => {
  const rows = Array.from({ length: 100 }, (_, index) => [`row-${index}`, String(index)]);
  const pdf = blank().table([{ title: 'Name' }, { title: 'Count', align: 'right' }], rows);
  const pages = await pagesOf(await pdf.finish());
  expect(pages.map((page) => [page.slice(0, 10), page.slice(-11)])).toEqual(
    [1, 2, 3].map((number) => ['Name Count', `Page ${number} of 3`]),
  );
  expect(pages.join(' ').match(/row-\d+/g)).toEqual(rows.map(([name]) => name));
});

test('a cell longer than a page runs on', async () => {
  const pdf = blank().table([{ title: 'A' }, { title: 'B' }], [['word '.repeat(2_000), 'short'], ['last']]);
  const pages = await pagesOf(await pdf.finish());
  expect(pages[0]).toContain('short');
  expect(pages.join(' ').match(/word/g)).toHaveLength(2_000);
  expect(pages.at(-1)).toContain('word last');
});

test('the same content gives the same bytes', async () => {
  expect(await blank().paragraph('Same').finish()).toEqual(await blank().paragraph('Same').finish());
});

test("documents share their fonts, and one's accented letters do not spoil the plain ones in the next", async () => {
  await blank().paragraph('Ẃ Ź Ý').finish();
  expect(await textOf(await blank().paragraph('W Z Y').finish())).toContain('W Z Y');
});

test('a word of any length is printed whole', async () => {
  const text = await textOf(await blank().paragraph('x'.repeat(10_000)).finish());
  expect(text.match(/x/g)).toHaveLength(10_000);
});
