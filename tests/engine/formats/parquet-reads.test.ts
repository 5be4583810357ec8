import { expect, test } from 'vitest';
import { readRanges } from '../../../src/engine/formats/parquet/read-ranges.ts';

test('close ranges share a read, and far ones do not', async () => {
  const file = Uint8Array.from({ length: 200 }, (_, i) => i);
  const reads: number[][] = [];
  const ranges = [
    { start: 150, end: 160 },
    { start: 25, end: 40 },
    { start: 4, end: 20 },
  ];
  const pieces = await readRanges(ranges, async (start, end) => {
    reads.push([start, end]);
    return file.slice(start, end);
  });
  expect(pieces).toEqual(ranges.map(({ start, end }) => file.slice(start, end)));
  expect(reads).toEqual([
    [4, 40],
    [150, 160],
  ]);
});
