import { crc32, gzipSync, constants as zlib, zstdCompressSync } from 'node:zlib';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { isArchive } from '../../app/features/investigation/incidents/archive-reader.ts';
import { lines, play, saved } from './files.ts';
import { topsOf } from './market-data/read.ts';
import { dbnQuotes, little, quote, taqQuotes } from './market-data/writers.ts';
import { workbook } from './workbook.ts';

const TAQ = strToU8(taqQuotes([quote()]));
const changed = (bytes: Uint8Array, from: string, to: string) =>
  Buffer.from(Buffer.from(bytes).toString('latin1').replace(from, to), 'latin1');

test("a zip archive's files are read together, packed or not, without its notes", async () => {
  const [path] = saved({
    'batch_20260320.zip': zipSync({
      'a/quotes.gz': gzipSync(TAQ),
      'a/venue.dbn.zst': zstdCompressSync(dbnQuotes([quote({ bid: 100_100 })])),
      'a/metadata.json': strToU8('{"version":1}'),
      '__MACOSX/a/._quotes.gz': strToU8('x'),
    }),
  });
  const { input, player } = await play([path]);
  expect(input.sources).toMatchObject([
    { path, format: 'taq' },
    { path, format: 'dbn' },
  ]);
  expect(player.depth('ABC').bids).toEqual([
    { price: 100_100, qty: 100 },
    { price: 100_000, qty: 100 },
  ]);
  expect(isArchive(path)).toBe(false);
});

test('a Zip64 archive is read', async () => {
  const local = little('PK\x03\x04', [0, 22], [1, 2], [0, 2], 'a', TAQ);
  const entry = little(
    'PK\x01\x02',
    [0, 12],
    [crc32(TAQ), 4],
    [2n ** 64n - 1n, 8],
    [1, 2],
    [28, 2],
    [0, 10],
    [0xffffffff, 4],
    'a',
    [1, 2],
    [24, 2],
    [TAQ.length, 8],
    [TAQ.length, 8],
    [0, 8],
  );
  const end64 = little('PK\x06\x06', [0, 36], [entry.length, 8], [local.length, 8]);
  const end = little(
    'PK\x06\x07',
    [0, 4],
    [local.length + entry.length, 8],
    [1, 4],
    'PK\x05\x06',
    Buffer.alloc(16, 0xff),
    [0, 2],
  );
  expect(await topsOf({ file: Buffer.concat([local, entry, end64, end]) })).toEqual(['10.00 x 10.05']);
});

test('one changed byte in a stored entry is refused', async () => {
  const row = (...cells: string[]) => `<row>${cells.map((text) => `<c t="str"><v>${text}</v></c>`).join('')}</row>`;
  const stored = zipSync(unzipSync(workbook(row('type', 'id', 'qty') + row('replace', 'a', '700'))), { level: 0 });
  expect((await play({ file: stored })).commands).toEqual([{ type: 'replace', id: 'a', qty: 700 }]);
  await expect(play({ file: changed(stored, '>700<', '>900<') })).rejects.toThrow(/fails its CRC check/);
  await expect(play({ file: changed(zipSync({ a: TAQ }, { level: 0 }), '10.05', '10.09') })).rejects.toThrow(
    /fails its CRC check/,
  );
});

test('packing within packing does not multiply the limit', async () => {
  const inner = Buffer.concat(Array(400).fill(gzipSync(`${' '.repeat(8191)}\n`.repeat(16))));
  await expect(play({ file: zipSync({ 'a.gz': inner }) })).rejects.toThrow(/limit of 200 times/);
});

test('every frame of a Zstandard file is read', async () => {
  const frame = (count: number) =>
    zstdCompressSync(lines(...Array.from({ length: count }, (_, id) => `{"type":"cancel","id":"${Math.sin(id)}"}`)), {
      params: { [zlib.ZSTD_c_checksumFlag]: count % 2 },
    });
  const skippable = little([0x184d2a50, 4], [4, 4], [0, 4]);
  const file = Buffer.concat([skippable, frame(1), frame(12_000), skippable, frame(0), frame(301)]);
  expect((await play({ file })).commands).toHaveLength(12_302);
  await expect(play({ file: file.subarray(0, -2) })).rejects.toThrow(/zstd data is damaged or cut short/);
});

test.each(
  [
    ['PAR1\x15\x04', 'Parquet'],
    ['7z\xbc\xaf\x27\x1c', '7z archive'],
    ['%PDF-1.7\n', 'PDF'],
    ['SQLite format 3\0', 'SQLite'],
    ['BZh91AY&SY', 'bzip2'],
    ['\xfd7zXZ\0', 'xz'],
    [`a${'\0'.repeat(256)}ustar\0`, 'tar archive'],
    [`\0\x0cS${'\0'.repeat(10)}O\0\x27R`, 'ITCH'],
    ['<!DOCTYPE html>\n<html>', 'HTML'],
    ['\x07\x13\xff\x90abc\n\x02', 'binary data'],
    ['\x07\x13'.repeat(2 ** 20), 'binary data'],
    [Buffer.from(zipSync({ 'word/document.xml': TAQ })).toString('latin1'), 'Word document'],
  ].map(([content, name]) => [name, content]),
)('%s is refused by name, with no junk', async (name, content) => {
  for (const file of [Buffer.from(content, 'latin1'), gzipSync(Buffer.from(content, 'latin1'))]) {
    const { message } = await play({ file }).catch((error) => error);
    expect(message).toContain(name);
    expect(message).toMatch(/^[ -[\]-~]+$/);
  }
});
