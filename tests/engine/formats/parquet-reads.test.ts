import fc from 'fast-check';
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';
import { expect, test } from 'vitest';
import { readRanges } from '../../../src/engine/formats/parquet/read-ranges.ts';
import { decompressSnappy } from '../../../src/engine/runtime/extras/snappy.ts';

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

test('Snappy gives back what was compressed', () => {
  const stretch = fc.tuple(fc.uint8Array({ maxLength: 400, size: 'max' }), fc.nat(3));
  const beat = fc.tuple(fc.uint8Array({ maxLength: 18, size: 'max' }), fc.nat(30));
  const check = fc.property(fc.array(fc.oneof(stretch, beat)), (parts) => {
    const bytes = Uint8Array.from(
      parts.flatMap(([part, n]) =>
        Array(n)
          .fill([...part])
          .flat(),
      ),
    );
    const result = decompressSnappy(snappyCompress(bytes), bytes.length);
    expect(result.join()).toBe(bytes.join());
    // The slower reader, which takes over on a failure, makes an array of its own.
    expect(result.byteOffset).toBeGreaterThan(0);
  });
  fc.assert(check, { seed: 1, numRuns: 100 });
});

test('Snappy reads a distance of four bytes, and refuses one that leads outside', () => {
  const page = (distance: number) => Uint8Array.of(5, 4, 7, 8, 11, distance, 0, 0, 0);
  expect([...decompressSnappy(page(2), 5)]).toEqual([7, 8, 7, 8, 7]);
  expect(() => decompressSnappy(page(3), 5)).toThrow();
  expect(() => decompressSnappy(page(0), 5)).toThrow();
});
