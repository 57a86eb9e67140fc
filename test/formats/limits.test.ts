import { gzipSync, zstdCompressSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { openFiles } from '../../app/formats/open.ts';
import { scratchFolder } from '../support/scratch.ts';
import { play, saved } from './files.ts';
import { workbook } from './workbook.ts';

const CLOSE = '{"type":"close"}\n';
const MIB = 2 ** 20;

test('a line past the limit is refused', async () => {
  await expect(play({ file: `${CLOSE}{"id":"${'x'.repeat(2 * MIB)}"}\n` })).rejects.toThrow(/line 2: .*limit of 1 MiB/);
});

test('a gzip bomb is refused long before it is unpacked', async () => {
  const member = gzipSync(`${' '.repeat(8191)}\n`.repeat(1024));
  const file = Buffer.concat([gzipSync(CLOSE), ...Array(2_000).fill(member)]);
  await expect(play({ file })).rejects.toThrow(/limit of 200 times its packed size/);
});

test('a bomb of line ends is refused too', async () => {
  const file = Buffer.concat(Array(100).fill(gzipSync('\n'.repeat(8 * MIB))));
  await expect(play({ file })).rejects.toThrow(/limit/);
});

test.each([
  ['a cell past the limit', `<row><c t="str"><v>${'x'.repeat(2 * MIB)}</v></c></row>`, /limit of 1 MiB/],
  ['a row far past the last', '<row r="4000000000"/>', /passes the limit/],
  ['an entity', '<row><c t="str"><v>&lol;</v></c></row>', /damaged/],
])('a workbook with %s is refused', async (_, rows, message) => {
  await expect(play({ file: workbook(rows) })).rejects.toThrow(message);
});

test('a damaged or foreign file is refused by its cause', async () => {
  const packed = gzipSync(CLOSE.repeat(100));
  await expect(play({ file: packed.subarray(0, -10) })).rejects.toThrow(/gzip data is damaged or cut short/);
  await expect(play({ file: workbook('').subarray(0, 200) })).rejects.toThrow(/workbook is damaged or cut short/);
  await expect(play({ file: zipSync({ 'README.txt': strToU8('a') }) })).rejects.toThrow(/zip archive with no data/);
  await expect(play({ file: Buffer.from('d0cf11e0a1b11ae1', 'hex') })).rejects.toThrow(/xls workbook/);
  await expect(play([scratchFolder()])).rejects.toThrow(/is a folder/);
  await expect(play([`${scratchFolder()}/absent`])).rejects.toThrow(/there is no such file/);
});

test('Zstandard is unpacked, and an empty file is a warning', async () => {
  expect((await play({ file: zstdCompressSync(CLOSE) })).commands).toEqual([{ type: 'close' }]);
  expect((await play({ file: '' })).warnings).toEqual(['file: the file is empty.']);
});

test('progress reaches the end, and a read can be cancelled', async () => {
  const paths = saved({ 'a.jsonl': CLOSE.repeat(50_000) });
  const shares: number[] = [];
  await play(paths, { onProgress: (read, total) => shares.push(read / total) });
  expect(shares[0]).toBeLessThan(0.5);
  expect(shares.at(-1)).toBe(1);

  const controller = new AbortController();
  const input = await openFiles(paths, {
    signal: controller.signal,
    onProgress: () => controller.abort(new Error('enough')),
  });
  await expect(Array.fromAsync(input.batches())).rejects.toThrow('enough');
});
