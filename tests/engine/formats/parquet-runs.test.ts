import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GROUP, readCodes, readPresence } from '../../../src/engine/formats/parquet/runs.ts';

const runsOf = (width: number) => {
  const value = fc.nat(2 ** width - 1);
  const groups = fc.array(fc.array(value, { minLength: 8, maxLength: 8 }), { minLength: 1 });
  const packed = groups.map((values) => ({ isPacked: true, values: values.flat() }));
  const repeated = fc
    .tuple(value, fc.integer({ min: 1, max: 60 }))
    .map(([one, count]) => ({ isPacked: false, values: Array<number>(count).fill(one) }));
  return fc.array(fc.oneof(packed, repeated), { minLength: 1 });
};

function encode(runs: { isPacked: boolean; values: number[] }[], width: number) {
  return runs.flatMap(({ isPacked, values }) => {
    const stored = isPacked ? values : values.slice(0, 1);
    const bits = stored.reduceRight((all, value) => (all << BigInt(width)) | BigInt(value), 0n);
    const bytes = Array.from({ length: Math.ceil((stored.length * width) / 8) }, (_, i) =>
      Number((bits >> BigInt(8 * i)) & 0xffn),
    );
    return [isPacked ? values.length / 4 + 1 : values.length * 2, ...bytes];
  });
}

test('codes of every width are unpacked, and one past the dictionary is refused', () => {
  for (let width = 0; width <= 24; width++) {
    const check = fc.property(runsOf(width), fc.nat(9), fc.nat(7), (runs, from, unused) => {
      const all = runs.flatMap(({ values }) => values);
      const expected = all.slice(0, Math.max(1, all.length - unused));
      const page = Uint8Array.from([width, ...encode(runs, width)]);
      const to = from + expected.length;
      const codes = new Int32Array(to + GROUP);
      const most = Math.max(...expected);
      readCodes(page, most + 1, codes, from, to);
      expect([...codes.subarray(from, to)]).toEqual(expected);
      expect(() => readCodes(page, most, codes, from, to)).toThrow('its dictionary lacks');
    });
    fc.assert(check, { seed: 1, numRuns: 10 });
  }
});

test('levels become bits of the bitmap, from any row on', () => {
  const check = fc.property(runsOf(1), fc.nat(20), fc.nat(7), (runs, from, unused) => {
    const all = runs.flatMap(({ values }) => values);
    const levels = all.slice(0, Math.max(1, all.length - unused));
    const to = from + levels.length;
    const bitmap = new Uint8Array(Math.ceil(to / 8) + 1);
    const expected = bitmap.slice();
    levels.forEach((level, i) => (expected[(from + i) >> 3] |= level << ((from + i) & 7)));
    const present = readPresence(Uint8Array.from(encode(runs, 1)), bitmap, from, to);
    expect(bitmap).toEqual(expected);
    expect(present).toBe(levels.filter(Boolean).length);
  });
  fc.assert(check, { seed: 1, numRuns: 200 });
});

test('a page that ends within a run is refused', () => {
  const page = Uint8Array.of(8, 3, 1, 2, 3);
  expect(() => readCodes(page, 4, new Int32Array(8 + GROUP), 0, 8)).toThrow('cut short');
});
